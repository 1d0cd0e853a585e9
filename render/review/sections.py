"""What the page says of the whole scheme."""

from collections.abc import Iterator, Mapping, Sequence

from ...model.comments import finding_of, tally, what_has_gone
from ...model.findings import Finding, Status
from ...model.revisions import Changes
from ...solver.highest import is_structural
from ...solver.report import Report
from ..stamp import Stamp
from ..summaries import UNSTABLE_LOADS, description, failures, is_unstable, key_figures
from .markup import Markup, element, finding_block, joined, quiet, table, thread

MOST_LINKS = 12  # to the parts that one finding names


def verdict(mark: Stamp) -> Markup:
    banners = [element("p", words, class_="banner", style=f"background:{colour}") for words, colour in mark.banners]
    figure = [element("p", mark.highest.sentence, id="highest")] if mark.highest else []
    return joined([*banners, *figure])


def _part_link(name: str) -> Markup:
    return element("button", name, class_="link", data_part=name)


def _show_button(report: Report, finding: Finding) -> list[Markup]:
    placed = finding.markers or any(name in report.assembly.by_id for name in finding.components)
    return [element("button", "Show where", data_finding=report.findings.index(finding))] if placed else []


def _finding(report: Report, finding: Finding) -> Markup:
    names = [name for name in finding.components if name in report.assembly.by_id]
    links = [*_show_button(report, finding), *map(_part_link, names[:MOST_LINKS])]
    if len(names) > MOST_LINKS:
        links.append(element("span", f"and {len(names) - MOST_LINKS:,} more", class_="quiet"))
    several = finding.structure and len(report.structures) > 1
    title = f"{finding.structure}: {finding.title.lower()}" if several else finding.title
    opened = finding.status in ("fail", "not-checked")
    return finding_block(finding, element("p", *links, class_="links"), title=title, opened=opened)


def _listed(report: Report, groups: Mapping[str, Sequence[Finding]]) -> Iterator[Markup]:
    for heading, findings in groups.items():
        if findings:
            yield element("section", element("h2", heading), *(_finding(report, each) for each in findings))


def _comments(report: Report) -> Iterator[Markup]:
    yield element("h2", "Comments")
    yield quiet(tally(report.scheme.comment))
    for number, comment in enumerate(report.scheme.comment, 1):
        links: list[Markup] = []
        if gone := what_has_gone(comment, report.assembly, report.findings):
            links = [element("i", gone)]
        elif comment.component:
            links = [element("button", "Show the part", data_part=comment.component)]
        elif finding := finding_of(comment, report.findings):
            links = _show_button(report, finding)
        yield thread(number, comment, element("p", *links, class_="links"))


def _changes(changes: Changes) -> Iterator[Markup]:
    yield element("h2", "Changes")
    yield element("p", changes.sentence)
    if changes.keys:
        yield table(("Key", "Was", "Now"), ((f"{k.owner}: {k.title}", k.before, k.after) for k in changes.keys))
    if changes.parts:
        yield element("p", element("button", "Colour the changes", data_colouring="Changes"), class_="links")


def _job(report: Report, mark: Stamp) -> Iterator[Markup]:
    project = report.scheme.project
    yield element("h2", "The job")
    facts = (project.company, project.client, project.site, project.reference, project.revision_words, mark.status)
    yield element("p", " · ".join(filter(None, facts)))
    if project.brief:
        yield element("p", project.brief, class_="typed")
    for built, result in zip(report.assembly.structures, report.structures, strict=True):
        yield element("p", description(built))
        yield quiet(f"{key_figures(result)}. {UNSTABLE_LOADS if is_unstable(result) else ''}")
    yield quiet(f"Designed to {report.assembly.designed_to}.")
    yield from (element("p", each.sentence) for each in mark.standings if each.name or each.role == "checker")


def overview(report: Report, mark: Stamp, changes: Changes | None) -> Markup:
    """What keeps the scheme from passing comes first."""

    def of_status(status: Status) -> list[Finding]:
        return [finding for finding in report.findings if finding.status == status]

    sections = [
        *_listed(report, {"Failures": failures(report), "Not checked": of_status("not-checked")}),
        element("section", *_job(report, mark)),
    ]
    if changes:
        sections.append(element("section", *_changes(changes)))
    if report.scheme.comment:
        sections.append(element("section", *_comments(report)))
    others = {
        "Warnings": of_status("warning"),
        "Strength and stability": [each for each in of_status("pass") if is_structural(each)],
        "Geometry and materials": [each for each in of_status("pass") if not is_structural(each)],
    }
    return joined([*sections, *_listed(report, others)])
