package layout

// Finding applicants and posts by name, and the flags that name them.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Applicant returns the applicant with a name, number or address.
func (in *Input) Applicant(name string) (bipartite.ApplicantID, error) {
	switch id := lookUp(in.applicants, name); id {
	case unknown:
		return 0, fmt.Errorf("there is no applicant %s%s", quote(name), suggestion(name, allNames(in.applicants)))
	case ambiguous:
		namesakes := slices.DeleteFunc(allNames(in.applicants[:1]), func(full string) bool { return !strings.HasPrefix(fold(full), fold(name)) })
		return 0, fmt.Errorf("more than one applicant is called %s: %s", quote(name), text.List(namesakes, 5))
	default:
		return bipartite.ApplicantID(id), nil
	}
}

// Post returns the post with a name or number, or the first of its runs.
func (in *Input) Post(name string) (bipartite.PostID, error) {
	runs, err := in.runs(name)
	if err != nil {
		return 0, err
	}
	return runs[0], nil
}

// runs returns the posts that a name stands for, of which there is at least one.
func (in *Input) runs(name string) (runs []bipartite.PostID, err error) {
	if id := in.catalogue.find(name); id >= 0 {
		runs = in.renumber([]bipartite.PostID{bipartite.PostID(id)})
	}
	if len(runs) == 0 {
		return nil, errors.New(in.catalogue.complaint(name))
	}
	return runs, nil
}

// Unknown returns the error for a name that is neither one applicant's nor one post's.
func (in *Input) Unknown(name string) error {
	_, errApplicant := in.Applicant(name)
	_, errPost := in.Post(name)
	switch {
	case lookUp(in.applicants, name) == ambiguous:
		return errApplicant
	case in.catalogue.find(name) == ambiguous:
		return errPost
	}
	return fmt.Errorf("there is no applicant or post %s%s", quote(name), suggestion(name, allNames(slices.Concat(in.applicants, in.catalogue.keys))))
}

// flagError blames a flag for a name that was not found. Names may hold commas, so a
// flag takes no list.
func flagError(flag, value string, err error) error {
	if strings.Contains(value, ",") {
		return fmt.Errorf("%s: %w (for several, repeat the flag)", flag, err)
	}
	return fmt.Errorf("%s: %w", flag, err)
}

// pair reads APPLICANT=POST. Either name may hold an equals sign of its own.
func (in *Input) pair(flag, s string) (a *bipartite.Applicant, runs []bipartite.PostID, err error) {
	err = usagef("%s %s: write APPLICANT=POST", flag, quote(s))
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] != '=' {
			continue
		}
		id, errApplicant := in.Applicant(s[:i])
		runs, errPost := in.runs(s[i+1:])
		if errApplicant == nil && errPost == nil {
			return &in.Problem.Applicants[id], runs, nil
		}
		err = flagError(flag, s, cmp.Or(errApplicant, errPost))
	}
	return nil, nil, err
}

// applyRules applies the flags that name applicants and posts.
func (r *reader) applyRules() error {
	var errs []error
	pairs := func(flag string, all []string, list func(*bipartite.Applicant) *[]bipartite.PostID) {
		for _, s := range all {
			a, runs, err := r.pair(flag, s)
			errs = append(errs, err)
			for _, post := range runs {
				if !slices.Contains(*list(a), post) {
					*list(a) = append(*list(a), post)
				}
			}
		}
	}
	posts := func(flag string, names []string, set func(*bipartite.Post)) {
		for _, name := range names {
			runs, err := r.runs(name)
			if err != nil {
				errs = append(errs, flagError(flag, name, err))
			}
			for _, id := range runs {
				set(&r.Problem.Posts[id])
			}
		}
	}
	pairs("--pin", r.opts.Pin, func(a *bipartite.Applicant) *[]bipartite.PostID { return &a.Pinned })
	pairs("--forbid", r.opts.Forbid, func(a *bipartite.Applicant) *[]bipartite.PostID { return &a.Forbidden })
	// A flag overrules the table, but not the other flag.
	posts("--open", r.opts.Open, func(p *bipartite.Post) { p.Closed = false })
	posts("--close", r.opts.Close, func(p *bipartite.Post) { p.Required, p.Closed = false, true })
	for _, name := range r.opts.Open {
		if runs, _ := r.runs(name); len(runs) == 1 {
			r.Problem.Posts[runs[0]].Required = true
		} else if len(runs) > 1 {
			r.Problem.Groups = append(r.Problem.Groups, bipartite.Group{Name: r.Problem.Posts[runs[0]].Course, Max: bipartite.Unlimited, MinOpen: 1, Posts: runs})
		}
	}
	for _, names := range r.opts.Apart {
		errs = append(errs, r.keepApart(names))
	}
	for _, name := range r.opts.MustPlace {
		if id, err := r.Applicant(name); err != nil {
			errs = append(errs, flagError("--must-place", name, err))
		} else {
			r.Problem.Applicants[id].MinPlaces = max(r.Problem.Applicants[id].MinPlaces, 1)
		}
	}
	return errors.Join(errs...)
}

// keepApart applies one --apart.
func (r *reader) keepApart(names string) error {
	who, err := r.applicantsIn(names)
	switch {
	case err != nil:
		return fmt.Errorf("--apart: %w", err)
	case len(who) < 2:
		return usagef("--apart %s: name two applicants or more, as in Ann,Bob", quote(names))
	}
	r.Problem.Mixes = append(r.Problem.Mixes, r.apart(who...))
	return nil
}

// applicantsIn returns the applicants that a list names, each once and in order.
func (in *Input) applicantsIn(list string) (who []bipartite.ApplicantID, err error) {
	for _, name := range members(list, in.applicants...) {
		id, err := in.Applicant(tidy(name))
		if err != nil {
			return nil, err
		}
		who = append(who, id)
	}
	slices.Sort(who)
	return slices.Compact(who), nil
}
