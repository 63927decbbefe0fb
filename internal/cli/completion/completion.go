// Package completion writes shell completion scripts from the command line's
// own model, so that they never fall behind it.
//
// A flag or an argument completes to its enum, or to the list in its "values"
// tag. A flag without either completes to files if its placeholder is FILE, and
// an argument always does.
package completion

import (
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// Write writes the script for bash, zsh or fish.
func Write(out io.Writer, shell string, root *kong.Node) error {
	w := text.NewWriter(out)
	switch shell {
	case "fish":
		writeFish(w, root)
	case "zsh":
		w.Line("(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }")
		w.Line("autoload -Uz bashcompinit && bashcompinit")
		writeBash(w, root)
	default:
		writeBash(w, root)
	}
	return w.Flush()
}

// values returns what a flag or an argument of a command may be, between
// spaces, or "" if there is no such list.
func values(command *kong.Node, v *kong.Value) string {
	list := v.Enum
	if list == "" {
		list = v.Tag.Get("values")
	}
	for name, value := range command.Vars().CloneWith(v.Tag.Vars) {
		list = strings.ReplaceAll(list, "${"+name+"}", value)
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(list, ",", " ")), " ")
}

// argumentValues is values for a command's first argument.
func argumentValues(command *kong.Node) string {
	if len(command.Positional) == 0 {
		return ""
	}
	return values(command, command.Positional[0])
}

func flagsOf(command *kong.Node) []*kong.Flag { return slices.Concat(command.AllFlags(true)...) }

func spellings(f *kong.Flag) []string {
	if f.Short == 0 {
		return []string{"--" + f.Name}
	}
	return []string{"--" + f.Name, "-" + string(f.Short)}
}

func longFlags(command *kong.Node) string {
	var names []string
	for _, f := range flagsOf(command) {
		names = append(names, "--"+f.Name)
		if f.Tag.Negatable != "" {
			names = append(names, "--no-"+f.Name)
		}
	}
	return strings.Join(names, " ")
}

// writeBash writes a function that leaves files to the shell's default.
func writeBash(w *text.Writer, root *kong.Node) {
	var names []string
	for _, command := range root.Children {
		names = append(names, command.Name)
	}
	w.Text(`_gfactor() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} command= word flags= choices=
	[[ $previous == "=" ]] && previous=${COMP_WORDS[COMP_CWORD-2]}
	[[ $current == "=" ]] && current=
	for word in "${COMP_WORDS[@]:1:$((COMP_CWORD-1))}"; do
		[[ -z $command && $word != -* ]] && command=$word
	done
	case $command in
`)
	w.Line(`	"") flags="`, longFlags(root), `" choices="`, strings.Join(names, " "), `" ;;`)
	for _, command := range root.Children {
		w.Line("\t", command.Name, ")").Line(`		flags="`, longFlags(command), `" choices="`, argumentValues(command), `"`)
		w.Line("\t\tcase $previous in")
		for _, f := range flagsOf(command) {
			if !f.IsBool() {
				w.Line("\t\t", strings.Join(spellings(f), "|"), `) flags= choices="`, values(command, f.Value), `" ;;`)
			}
		}
		w.Line("\t\tesac ;;")
	}
	w.Text(`	esac
	[[ $current == -* ]] && choices=$flags
	COMPREPLY=($(compgen -W "$choices" -- "$current"))
}
complete -o default -F _gfactor gfactor
`)
}

func writeFish(w *text.Writer, root *kong.Node) {
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	quote := func(s string) string { return "'" + escape.Replace(s) + "'" }
	flags := func(command *kong.Node, prefix string) {
		for _, f := range command.Flags {
			w.Text(prefix, " -l ", f.Name)
			if f.Short != 0 {
				w.Text(" -s ", string(f.Short))
			}
			if f.PlaceHolder == "FILE" {
				w.Text(" -r -F")
			} else if !f.IsBool() {
				w.Text(" -x -a ", quote(values(command, f.Value)))
			}
			w.Line(" -d ", quote(f.Help))
		}
	}
	flags(root, "complete -c gfactor")
	for _, command := range root.Children {
		w.Line("complete -c gfactor -n __fish_use_subcommand -f -a ", command.Name, " -d ", quote(command.Help))
		prefix := "complete -c gfactor -n " + quote("__fish_seen_subcommand_from "+command.Name)
		if choices := argumentValues(command); choices != "" {
			w.Line(prefix, " -f -a ", quote(choices))
		}
		flags(command, prefix)
	}
}
