"""The steps of an evaluation as rich text."""

from collections.abc import Iterable
from html import escape

from ....solver.load_tests.evaluation import Evaluation
from ....solver.load_tests.steps import Step, headline, steps
from ..theme import Theme


def step_html(step: Step, theme: Theme) -> str:
    def cells(texts: Iterable[str], style: str) -> str:
        sides = ("right" if heading[0] == ">" else "left" for heading in step.headings)
        pairs = zip(sides, texts, strict=True)
        return "".join(f'<td align="{side}" style="{style}">{escape(text)}</td>' for side, text in pairs)

    rule = f"border-bottom: 1px solid {theme.line}"
    rows = [cells((heading.lstrip(">") for heading in step.headings), f"{rule}; color: {theme.quiet}")]
    rows += [cells(row, rule) for row in step.rows]
    table = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<h4>{escape(step.title)} <span style="color: {theme.quiet}; font-weight: 400">{step.clause}</span></h4>'
        f"<p>{'<br>'.join(map(escape, step.lines))}</p>"
        + (f'<table cellpadding="4" style="border-collapse: collapse">{table}</table>' if step.rows else "")
    )


def _sentences(texts: Iterable[str], colour: str) -> str:
    return "".join(f'<p style="color: {colour}; margin: 3px 0">{escape(text)}</p>' for text in texts)


def refusal_html(refusal: str, theme: Theme) -> str:
    return _sentences(refusal.splitlines(), theme.fail)


def evaluation_html(found: Evaluation, theme: Theme) -> str:
    values = "".join(
        f"<tr><td>{escape(name)}</td><td><b>{escape(value)}</b></td></tr>" for name, value in headline(found)
    )
    return (
        _sentences(found.obstacles, theme.fail)
        + _sentences(found.omissions, theme.warning)
        + f'<table cellpadding="2">{values}</table>'
        + _sentences(found.notes, theme.quiet)
        + "".join(step_html(step, theme) for step in steps(found))
    )
