package layout

// What the words of a heading mean, in English, German, French and Spanish.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A trait is something that a heading speaks of. Traits combine as bits.
type trait uint64

const (
	ofChoice trait = 1 << iota
	ofPost
	ofApplicant
	ofName
	ofGivenName
	ofFamilyName
	ofID
	ofCounter // numbers rows rather than people
	ofAccount // identifies a person by itself
	ofEmail
	ofRank
	ofScore
	ofTime
	ofRemark
	ofRefusal
	ofOutcome // an earlier allocation, not a wish
	ofTeam
	ofGroup
	ofClass
	ofMin
	ofMax
	ofSize
	ofSections
	ofMust
	ofClosed
	ofPin
	ofHost     // a lecturer or a room
	ofRelative // someone other than the applicant
	ofMeasure  // a number that is no quota and no preference
	ofTitle
	ofTotal
	ofAmount
	ofPeriod
	ofPartner
	ofApart
)

// vocabulary lists words as words() gives them. A star stands for any start or end,
// as in German compounds.
var vocabulary = []struct {
	trait trait
	words string
}{
	{ofChoice, "choice choices choose chosen pref prefs prefer* prio priorit* option options pick picks wish wishes favo* wanted backup reserve alternative " +
		"ranking rankings ranked rank ranks *wahl *wahlen *wunsch *wunsche *wuensche wunsch* praferenz* praeferenz* ersatz* rangfolge rangliste reihenfolge rang " +
		"choix voeu voeux souhait* classement classez opcion opciones eleccion elecciones prioridad*"},
	{ofPost, "post posts project projects topic topics course courses elective electives module modules seminar seminars workshop workshops activity " +
		"activities club clubs paper papers reviews submission submissions thesis subject lab session placement centre center shift slot tutorial " +
		"projekt projekte *projekt projektn* projektt* thema themen *kurs kurse kursn* kurst* ag angebot angebote modul fach veranstaltung " +
		"projet projets sujet sujets cours atelier ateliers activite stage poste theme matiere proyecto proyectos tema temas taller talleres " +
		"asignatura actividad optativa materia puesto seminario seminaire"},
	{ofApplicant, "student* applicant* pupil* participant* person people candidat* reviewer* bidder* voter* member* child employee who agent attendee " +
		"schuler* schueler* teilnehm* tn studierende* bewerber* kind etudiant* eleve* alumn* estudiante* solicitante* persona personen personne"},
	{ofName, "name names fullname *name nom noms nombre"},
	{ofGivenName, "firstname forename given vorname* rufname prenom*"},
	{ofFamilyName, "lastname surname family nachname familienname zuname famille apellido*"},
	{ofID, "id code key ref reference identifier identifiant identificador kennung kurzel codigo clave number num nummer *nummer numero no nr kursnr projektnr n"},
	{ofCounter, "response respondent antwort reponse respuesta row zeile lfd index nr no n"},
	{ofAccount, "username user userid login netid guid uid studentid idnumber matric* matrikel* benutzer* anmeldename utilisateur usuario dni nia niu ine"},
	{ofEmail, "email mail emailadresse mailadresse courriel correo"},
	{ofRank, "rank ranks ranking ranked order position prio priorit* prioridad* rang rangfolge reihenfolge ordre classement classez orden rango posicion"},
	{ofScore, "score scores point points weight weights utility rating ratings rate bid bids value interest stars punkte punkt gewicht* bewertung wert nutzen " +
		"poids valeur puntos puntuacion peso valor valoracion"},
	{ofTime, "timestamp time date submitted submitdate datestamp zeitstempel zeit *zeit datum *datum horodat* heure temporal fecha hora"},
	{ofRemark, "comment* why reason* motivat* remark* notes feedback explain justif* description details abstract bemerkung* anmerkung* kommentar* " +
		"begrundung warum beschreibung notiz* pourquoi remarque* comentario* motivo* porque observacion* descripcion"},
	{ofRefusal, "not avoid* dislike* unwanted cannot veto exclude* forbid* conflict* coi konflikt* befangen* conflit* unacceptable nicht kein keinen keinesfalls ausschluss* pas eviter exclu* evitar"},
	{ofOutcome, "assigned allocated allocation assignment result obtained previous last already zugeteilt* zuteilung zugewiesen* ergebnis vorjahr letzte* " +
		"affecte* affectation attribue* resultat asignado asignada asignacion resultado anterior"},
	{ofTeam, "team teamname teamid teamnummer friends mannschaft equipe binome equipo"},
	{ofGroup, "group grp gruppe groupe grupo"},
	{ofClass, "class form homeroom klasse classe clase curso"},
	{ofMin, "min mins minim* lower least fewest lb mindest* untergrenze"},
	{ofMax, "max maxi* upper most ub cap capacit* capacidad limit limite hochst* hoechst* obergrenze *kapazitat *kapazitaet aforo cupo cupos"},
	{ofSize, "size places seats slots spots spaces quota vacancies positions load *platze *plaetze *grosse *groesse teilnehmerzahl kontingent " +
		"effectif* taille plazas vacantes tamano"},
	{ofSections, "sections groups teams runs instances copies parallel* gruppen durchgange gruppenanzahl groupes equipes grupos secciones equipos"},
	{ofMust, "must required mandatory compulsory guarantee* pflicht* verpflichtend muss obligatoire doit obligatori* debe"},
	{ofClosed, "closed cancel* withdrawn geschlossen abgesagt entfallt ferme fermee annule* cerrad* anulad*"},
	{ofPin, "pin pinned fixed preassigned fest gesetzt impose fijo fijado"},
	{ofHost, "supervisor* lecturer* teacher* tutor* advisor* adviser* professor* prof staff instructor* mentor* leader room rooms venue " +
		"betreu* dozent* lehrer* lehrkraft *leitung *leiter *leiterin raum raum* encadr* enseignant* tuteur* professeur* responsable salle profesor* docente director aula sala"},
	{ofRelative, "parent* guardian partner* friend teammate* eltern* freund* ami amie padre madre amigo companero"},
	{ofMeasure, "year age grade grades gpa mark credit* ects semester term level price cost fee duration minutes hours phone mobile page lastpage seed progress " +
		"jahr jahrgang* alter *stufe note preis kosten dauer minuten telefon* annee niveau prix duree telephone ano edad nota nivel precio duracion creditos"},
	{ofTitle, "title label titel *titel bezeichnung titre intitule libelle titulo denominacion"},
	{ofTotal, "total totals sum average mean count summe gesamt insgesamt durchschnitt somme moyenne suma promedio"},
	{ofAmount, "many number num anzahl viele combien nb nombre numero cuantos cuantas"},
	{ofPeriod, "period periods slot timeslot day days weekday time block session shift round when tag tage wochentag zeit uhrzeit termin zeitraum zeitfenster " +
		"schiene runde periode creneau jour jours heure horaire seance periodo franja dia dias hora horario turno"},
	{ofPartner, "partner* *partner *partnerin friend teammate* buddy freund freundin partenaire* ami amie amigo amiga companero companera pareja"},
	{ofApart, "apart separate* getrennt trennen separe* separad*"},
}

// A pattern is a word with a star.
type pattern struct {
	stem     string
	anyStart bool
	trait    trait
}

var dictionary = sync.OnceValues(func() (exact map[string]trait, patterns []pattern) {
	exact = map[string]trait{}
	for _, entry := range vocabulary {
		for word := range strings.FieldsSeq(entry.words) {
			if stem := strings.Trim(word, "*"); stem == word {
				exact[word] |= entry.trait
			} else {
				patterns = append(patterns, pattern{stem, word[0] == '*', entry.trait})
			}
		}
	}
	return exact, patterns
})

// ofRule holds the traits that matter only where their rule is looked for. Elsewhere
// "Day 1" or "Partner" may name a post like any other.
const ofRule = ofPeriod | ofPartner | ofApart

func traitsOf(words []string) trait { return allTraitsOf(words) &^ ofRule }

func allTraitsOf(words []string) (t trait) {
	exact, patterns := dictionary()
	for _, word := range words {
		t |= exact[word]
		for _, p := range patterns {
			if p.anyStart && strings.HasSuffix(word, p.stem) || !p.anyStart && strings.HasPrefix(word, p.stem) {
				t |= p.trait
			}
		}
	}
	if i := slices.Index(words, "top"); i >= 0 && i+1 < len(words) && len(words[i+1]) == 1 && words[i+1] <= "9" {
		t |= ofChoice // "Your top 5"
	}
	if slices.ContainsFunc(words, func(w string) bool { return oneOf("|dietary|diet|meal|pronoun|pronouns|", w) }) {
		t &^= ofChoice
	}
	if t&ofName != 0 && len(words) <= 3 && t&ofPost == 0 && slices.Contains(words, "preferred") {
		t = t&^ofChoice | ofGivenName
	}
	if t&ofName != 0 && t&(ofChoice|ofPost) == 0 && slices.Contains(words, "first") {
		t |= ofGivenName
	}
	if t&ofName != 0 && t&(ofChoice|ofPost) == 0 && slices.Contains(words, "last") {
		t = t&^ofOutcome | ofFamilyName
	}
	if t&ofName != 0 && slices.ContainsFunc(words, func(w string) bool { return oneOf("|full|complet|completo|", w) }) {
		t &^= ofAccount // "User full name"
	}
	return t
}

var ordinalWords = []string{
	"first erst premier premiere primer primera primero", "second zweit seconde deuxieme segunda segundo",
	"third dritt troisieme tercer tercera tercero", "fourth viert quatrieme cuarta cuarto",
	"fifth funft fuenft cinquieme quinta quinto", "sixth sechst sixieme sexta sexto",
	"seventh siebt siebent septieme septima septimo", "eighth acht huitieme octava octavo",
	"ninth neunt neuvieme novena noveno", "tenth zehnt dixieme decima decimo",
}

const (
	germanEndings  = "e er es en wahl wunsch wunsches praferenz prioritat projekt"
	ordinalEndings = "st nd rd th er ere re e eme ieme nde de o a ra ro da do ta to era"
)

var ordinals = sync.OnceValue(func() map[string]int {
	all := map[string]int{}
	for i, list := range ordinalWords {
		for word := range strings.FieldsSeq(list) {
			all[word] = i + 1
			for ending := range strings.FieldsSeq(germanEndings) {
				all[word+ending] = i + 1
			}
		}
	}
	return all
})

// spelledOrdinal reads "second", "Zweitwahl" or "2nd", and is 0 for anything else.
func spelledOrdinal(word string) int {
	ending := strings.TrimLeft(word, "0123456789")
	if digits := word[:len(word)-len(ending)]; digits != "" && len(digits) < 4 && slices.Contains(strings.Fields(ordinalEndings), ending) {
		n, _ := strconv.Atoi(digits)
		return n
	}
	return ordinals()[word]
}

// ordinalOf returns the rank that a heading names, or 0. It is sure of one that is
// spelled out or stands next to a word for a choice; any other may number a question.
func ordinalOf(words []string) (rank int, sure bool) {
	for _, word := range words {
		if n := spelledOrdinal(word); n > 0 {
			return n, true
		}
	}
	names := func(i int) bool { return i >= 0 && i < len(words) && traitsOf(words[i:i+1])&(ofChoice|ofPost) != 0 }
	for i, word := range slices.Backward(words) {
		if n, err := strconv.Atoi(word); err == nil && n < 1000 {
			if names(i-1) || i == 0 && names(1) && len(words) <= 3 {
				return n, true
			}
			rank = cmp.Or(rank, n)
		}
	}
	return rank, false
}

func oneOf(list, cell string) bool {
	if len(cell) >= 40 {
		return false
	}
	cell = fold(cell)
	return strings.Contains(list, cell) && !strings.Contains(cell, "|") && strings.Contains(list, "|"+cell+"|")
}

// isNothing reports whether a cell stands for an empty one.
func isNothing(cell string) bool {
	return cell == "" || isNo(cell) || oneOf("|-|--|---|/|.|?|n/a|na|#n/a|#nv|nan|null|nil|none|(none)|nothing|no preference|no choice|no answer|not answered|"+
		"not answered yet|not interested|not ranked|unranked|kein|keine|keins|keine angabe|keine wahl|kein interesse|k.a.|aucun|aucune|sans réponse|"+
		"pas intéressé|ninguno|ninguna|sin respuesta|no me interesa|", cell)
}

// isGivenName reports whether a cell has only words of the vocabulary that are also names.
func isGivenName(cell string) bool {
	return cell != "" && !slices.ContainsFunc(words(cell), func(word string) bool {
		return !oneOf("|max|min|maxi|maxim|maxime|maximilian|maximo|mark|page|nia|ine|ami|sum|", word)
	})
}

func isNo(cell string) bool { return oneOf("|no|false|0|nein|falsch|non|faux|falso|☐|", cell) }

// isTick reports whether a cell says yes.
func isTick(cell string) bool {
	return oneOf("|x|y|yes|true|j|ja|wahr|oui|vrai|sí|si|verdadero|✓|✔|☑|✅|", cell)
}

func isMaybe(cell string) bool { return oneOf("|maybe|vielleicht|peut-être|quizás|", cell) }

// isConflict reports whether a cell in the place of a rank or score rules the post out.
func isConflict(cell string) bool {
	return oneOf("|conflict|conflicted|conflict of interest|coi|veto|konflikt|befangen|conflit|conflicto|", cell)
}

// truth reads a cell that says yes or no.
func truth(cell string) (value, ok bool) {
	yes := isTick(cell) || fold(cell) == "1" || oneOf("|required|must|mandatory|closed|cancelled|", cell)
	return yes, yes || isNothing(cell) || oneOf("|n|optional|open|", cell)
}

func isTruth(cell string) bool { _, ok := truth(cell); return ok }
