// Package bipartite allocates applicants to posts that have a minimum and a
// maximum size: students to projects, pupils to courses, reviewers to papers.
//
// Applicants rank or score the posts that they would accept. A [Post] either
// stays closed or runs within its quota, in one section or several. A [Group]
// limits several posts together, as a lecturer or a room does. Applicants may
// form teams, take several places, or be pinned to a post or kept from one.
// A [Period] keeps posts from clashing in a timetable, and a [Mix] says who goes
// with whom. An [Objective] can also ask for even sizes, for priorities, for the
// posts' own wishes, or for few changes to an earlier allocation.
//
// [Solve] finds the best allocation for a list of objectives, and proves it. A
// lottery from [Options.Seed] decides between equally good allocations, so neither
// the alphabet nor the order of the input favours anyone. The [Solution] gives a
// reason for everyone left out and every post left closed; [WhyNot] and
// [WhyClosed] solve again to say what another outcome would cost. If the
// requirements cannot all be met, the solution names the [Conflict] and the
// smallest changes found that mend it.
//
// This is weighted matching with lower quotas, which is NP-hard (Arulselvan, Cseh,
// Groß, Manlove and Matuschke, "Matchings with lower quotas: Algorithms and
// complexity"). The package only translates: [dmatch.Solve] does the solving.
package bipartite
