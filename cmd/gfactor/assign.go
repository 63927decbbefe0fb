package main

import (
	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/layout"
	"github.com/gfactor/gfactor/internal/assign/report"
	"github.com/gfactor/gfactor/internal/cli"
)

type assignCmd struct {
	Choices string `arg:"" help:"Who wants what: CSV, TSV, XLSX or PrefLib. A workbook may hold the posts and groups too. - is standard input."`

	assignRules       `group:"Rules"`
	assignReading     `group:"Overruling how the tables are read"`
	assignPostChoices `group:"Overruling how the posts' own choices are read"`

	Why         []string     `help:"Say what it would cost to give this applicant a better choice, or to run this post." placeholder:"NAME" sep:"none"`
	Title       string       `help:"Heading of the HTML report and of the summary sheet." placeholder:"TEXT" default:"Allocation"`
	By          string       `help:"Add a list for each value in a column of the applicants, such as their class." placeholder:"COLUMN"`
	Public      bool         `help:"Leave out everyone's ranks, reasons and other columns, for a notice board."`
	Table       report.Table `help:"The table that CSV and TSV hold: applicants (by default), posts, timetable or summary." placeholder:"NAME" enum:"applicants,posts,timetable,summary" default:"applicants" values:"applicants, posts, timetable, summary"`
	Certificate string       `help:"Write a proof that the allocation is the best, and beside it what gfactor verify needs." placeholder:"FILE"`
	cli.Output  `set:"formats=text, json, csv, tsv, xlsx, html, dot, svg, png"`
	cli.Solving
	cli.Limits
}

type assignRules struct {
	Posts       string                `help:"A table of posts: name, min, max, and perhaps period, sections, required and a lecturer or room." placeholder:"FILE"`
	Groups      []string              `help:"A table of lecturers or rooms, with the most that each takes over all its posts." placeholder:"FILE" sep:"none"`
	Min         *cli.Count            `help:"The fewest that a post runs with, where no table says." placeholder:"N"`
	Max         *cli.Count            `help:"The most that a post takes, where no table says." placeholder:"N"`
	Sections    cli.Count             `help:"How many times a post may run side by side, where no table says." placeholder:"N" default:"1"`
	Places      layout.Places         `help:"How many different posts an applicant may get, where no column says: 1 by default, or each-period." placeholder:"N"`
	MinPlaces   cli.Count             `help:"How many each must get, where no column says: 1 places everyone or fails." placeholder:"N"`
	MustPlace   []string              `help:"An applicant who must be placed." placeholder:"NAME" sep:"none"`
	Objective   []bipartite.Objective `help:"What to aim for, in order: size, weight, minimax, greedy, generous, even, even-load, priority, posts, keep. By default size,weight." placeholder:"LIST" values:"size, weight, minimax, greedy, generous, even, even-load, priority, posts, keep"`
	Scores      layout.Scores         `help:"What each rank or word is worth: 5,3,1 or yes=2,maybe=1,conflict=none." placeholder:"LIST"`
	Fill        bool                  `help:"Put those who would be left out in posts that they did not list, at no cost to others."`
	Repeats     layout.Repeats        `help:"Which answer counts when an applicant gave several: first or last." placeholder:"WHICH" enum:",first,last" default:"" values:"first, last"`
	Pin         []string              `help:"Put an applicant in a post." placeholder:"A=P" sep:"none"`
	Forbid      []string              `help:"Keep an applicant out of a post." placeholder:"A=P" sep:"none"`
	Open        []string              `help:"A post that must run." placeholder:"P" sep:"none"`
	Close       []string              `help:"A post that must not run." placeholder:"P" sep:"none"`
	Apart       []string              `help:"Applicants of whom no two may be together." placeholder:"A,B" sep:"none"`
	Eligible    []string              `help:"A column of both tables: a post takes only those whose entry is among its own, such as 5-6 or 7; 8." placeholder:"COLUMN" sep:"none"`
	Mix         string                `help:"A table of Post, Who, Min and Max: how many of some applicants a post that runs has. Or none." placeholder:"FILE"`
	Priority    string                `help:"A column of the choices with a number for each applicant. Higher numbers get their wishes first." placeholder:"COLUMN"`
	PostChoices string                `help:"The posts' own ranks or scores for the applicants." placeholder:"FILE"`
	Previous    string                `help:"An earlier result in JSON, CSV or XLSX. As few people as possible are moved." placeholder:"FILE"`
}

type assignReading struct {
	Layout          layout.Layout    `help:"How the choices are arranged: rows, columns, list, matrix or transposed." placeholder:"NAME" enum:",rows,columns,list,matrix,transposed" default:"" values:"rows, columns, list, matrix, transposed"`
	Values          layout.Values    `help:"What the numbers mean: ranks (1 is best), scores (higher is better) or equal." placeholder:"NAME" enum:",ranks,scores,equal" default:"" values:"ranks, scores, equal"`
	Column          []string         `help:"Give columns a role: applicant, members, choices, post, rank, score, team, places, min-places, must, pin, forbid, conflict, avoid, partner, period, time or ignore. Name them by heading or letter (C,D or C-F), or say none." placeholder:"ROLE=COLUMNS" sep:"none"`
	PostsColumn     []string         `help:"The same for the posts: name, min, max, sections, required, closed, period, section, group, group-max, group-open or ignore." placeholder:"ROLE=COLUMNS" sep:"none"`
	GroupsColumn    []string         `help:"The same for the groups: name, min, max, min-open, max-open, posts or ignore." placeholder:"ROLE=COLUMNS" sep:"none"`
	Sheet           []string         `help:"The sheet of the choices. Repeat it to read several as one." placeholder:"NAME" sep:"none"`
	PostsSheet      []string         `help:"The sheet of the posts, or none." placeholder:"NAME" sep:"none"`
	GroupsSheet     []string         `help:"A sheet of groups, or none." placeholder:"NAME" sep:"none"`
	HeaderRow       *int             `help:"The row of the choices' headings, or 0 if there are none." placeholder:"N"`
	PostsHeaderRow  *int             `help:"The same for the posts." placeholder:"N"`
	GroupsHeaderRow *int             `help:"The same for the groups." placeholder:"N"`
	InputFormat     layout.Format    `help:"Format of the choices: csv, tsv, xlsx or preflib. By default the ending, else the content." placeholder:"NAME" values:"csv, tsv, xlsx, preflib"`
	Encoding        string           `help:"Code page of text that is not Unicode, such as windows-1250 or macintosh; windows-1252 by default." placeholder:"NAME"`
	Separator       layout.Separator `help:"What separates the cells of a text file: one character, tab or space." placeholder:"CHAR"`
}

type assignPostChoices struct {
	PostChoicesLayout    layout.Layout `help:"As --layout." placeholder:"NAME" enum:",rows,columns,list,matrix,transposed" default:"" values:"rows, columns, list, matrix, transposed"`
	PostChoicesValues    layout.Values `help:"As --values." placeholder:"NAME" enum:",ranks,scores,equal" default:"" values:"ranks, scores, equal"`
	PostChoicesScores    layout.Scores `help:"As --scores." placeholder:"LIST"`
	PostChoicesColumn    []string      `help:"As --column, with the roles post, choices, applicant, rank, score and ignore." placeholder:"ROLE=COLUMNS" sep:"none"`
	PostChoicesSheet     []string      `help:"As --sheet." placeholder:"NAME" sep:"none"`
	PostChoicesHeaderRow *int          `help:"As --header-row." placeholder:"N"`
}

func (c *assignCmd) Help() string {
	return `Examples:

  gfactor assign choices.csv --posts projects.csv -o report.html
  gfactor assign form.xlsx --min 3 --max 5 --repeats last -o result.xlsx
  gfactor assign choices.csv --posts projects.csv --objective size,generous
  gfactor assign pupils.csv --posts week.csv --places each-period --eligible Year
  gfactor assign choices.csv --posts projects.csv --why Ann --why Chess`
}

func (c *assignCmd) Validate() error {
	if c.Sections == 0 {
		return cli.ExitUsage.Errorf("--sections must be at least 1")
	}
	return nil
}

func (c *assignCmd) Run(env *cli.Env) error {
	inputs := append([]string{c.Choices, c.Posts, c.Mix, c.PostChoices, c.Previous}, c.Groups...)
	if err := c.Prepare(report.Formats, inputs...); err != nil {
		return err
	}
	if err := c.CheckProof(c.Certificate, inputs...); err != nil {
		return err
	}
	in, err := env.ReadTables(layout.Files{Choices: c.Choices, Posts: c.Posts, Groups: c.Groups, Mix: c.Mix, PostChoices: c.PostChoices, Previous: c.Previous}, c.options())
	if err != nil {
		return err
	}
	rep := &report.Report{Input: in, Title: c.Title, Public: c.Public}
	if c.By != "" {
		if err := rep.ListBy(c.By); err != nil {
			return cli.ExitUsage.Errorf("%w", err)
		}
	}
	rep.Options.Certificate = c.Certificate != ""
	if err := c.Allocate(env, rep, c.Objective, c.Why); err != nil {
		return err
	}
	outcome := c.WriteReport(env, rep, c.Table)
	if err := env.WriteProof(c.Certificate, rep.Solution); err != nil {
		return err
	}
	return outcome
}

func (c *assignCmd) options() layout.Options {
	opts := layout.Options{
		Choices: layout.Hints{Sheets: c.Sheet, HeaderRow: c.HeaderRow, Columns: c.Column},
		Posts:   layout.Hints{Sheets: c.PostsSheet, HeaderRow: c.PostsHeaderRow, Columns: c.PostsColumn},
		Groups:  layout.Hints{Sheets: c.GroupsSheet, HeaderRow: c.GroupsHeaderRow, Columns: c.GroupsColumn},
		Format:  c.InputFormat, Layout: c.Layout, Values: c.Values, Repeats: c.Repeats, Scores: c.Scores,
		Min: (*int)(c.Min), Max: (*int)(c.Max), Sections: int(c.Sections), Places: c.Places, MinPlaces: int(c.MinPlaces),
		Pin: c.Pin, Forbid: c.Forbid, Open: c.Open, Close: c.Close, MustPlace: c.MustPlace, Fill: c.Fill,
		Apart: c.Apart, Eligible: c.Eligible, Priority: c.Priority,
		PostChoices: layout.ChoiceHints{
			Hints:  layout.Hints{Sheets: c.PostChoicesSheet, HeaderRow: c.PostChoicesHeaderRow, Columns: c.PostChoicesColumn},
			Layout: c.PostChoicesLayout, Values: c.PostChoicesValues, Scores: c.PostChoicesScores,
		},
	}
	opts.Encoding, opts.Separator, opts.Limits = c.Encoding, byte(c.Separator), c.Limits.Limits
	return opts
}
