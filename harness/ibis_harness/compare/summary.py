"""What `compare` prints below the causes."""

from collections import Counter

from ibis_harness.reports.summary import counted, explain, say
from ibis_harness.scoring.results import Outcome, Run


def print_counts(run: Run) -> None:
    for result in run.adapter_errors()[:1]:
        say(f"adapter error: {result.id}", "yellow")
        for line in explain(result, None, brief=True):
            say(f"    {line}")
    files = counted(len(run.results), "file")
    say(f"{run.parser.name} (version {run.parser.version}) against the reference, on {files}")
    tried = [each for each in run.results if each.outcome is not Outcome.SKIPPED]
    legal = [each for each in tried if each.expected == "legal"]
    illegal = [each for each in tried if each.expected == "illegal"]
    valued = [each for each in legal if each.compared or each.mismatches]
    right = sum(not each.mismatches for each in valued)
    say(f"legal files accepted: {sum(e.verdict == 'legal' for e in legal)} of {len(legal)}")
    say(f"values right: in {right} of {len(valued)} files" if valued else "values: none compared")
    say(f"illegal files rejected: {sum(e.verdict == 'illegal' for e in illegal)} of {len(illegal)}")
    if either := len(tried) - len(legal) - len(illegal):
        say(f"not judged {either}: the reference checker lacks the rules for a part of the file")
    reasons = Counter(each.detail for each in run.results if each.outcome is Outcome.SKIPPED)
    for reason, count in reasons.most_common():
        say(f"skipped {count}: {reason}")


def conclude(run: Run) -> bool:
    """Print the last line, and return whether the two agree."""
    score = run.score()
    if not run.complete:
        text = "The results are incomplete: the run was interrupted."
    elif broken := len(run.adapter_errors()):
        text = f"The adapter failed on {counted(broken, 'file')}. Mend it, and run again."
    elif not score.total:
        text = "Nothing was compared."
    elif score.failed:
        text = f"They disagree on {score.failed} of {score.total}. `reduce FILE` shrinks one."
    else:
        say(f"They agree on {counted(score.total, 'file')}.", "green")
        return True
    say(text, "red")
    return False
