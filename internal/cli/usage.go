package cli

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// rewordings turn the flag parser's phrases into ones for a user.
var rewordings = []struct{ pattern, words string }{
	{`expected \w+ value but got "EOL".*`, "a value must follow"},
	{`expected \w+ value but got ("-[\d.][^"]*") \(short flag\).*`, "$1 must not be negative"},
	{`expected value value`, "expected a value"},
	{`expected a valid \d+ bit u?int but got (".*")`, "$1 is not a whole number in range"},
}

// notListed matches the parser's complaint about a value that is not in a flag's list.
const notListed = `^(\S+) must be one of (?:"",)?"(.*)" but got (".*")$`

// Misuse returns the error for a command line that does not parse. The command is
// empty if it names none.
func Misuse(command string, err error) error {
	message := err.Error()
	for _, r := range rewordings {
		message = regexp.MustCompile(r.pattern).ReplaceAllString(message, r.words)
	}
	if m := regexp.MustCompile(notListed).FindStringSubmatch(message); m != nil {
		message = fmt.Sprintf("%s: %s is not one of %s", m[1], m[3], strings.ReplaceAll(m[2], `","`, ", "))
	}
	if stray, ok := strings.CutPrefix(message, "unexpected argument "); ok && isFile(stray) {
		switch command {
		case "":
			message += "; name a command first, as in gfactor solve " + stray
		case "assign":
			message += "; a table of posts goes after --posts"
		case "solve", "info", "convert":
			message += "; there is one instance, and a table of quotas goes after --quotas"
		}
	}
	return ExitUsage.Errorf("gfactor: %s\nRun \"%s --help\" for usage.", message, strings.TrimSpace("gfactor "+command))
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}
