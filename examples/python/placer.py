"""Moves the cells of the worst paths to where they time best, then legalises.

Usage: placer.py URL FILE...
"""

import sys
from pathlib import Path

from slackline import Json, Rejected, Session

SESSION = "example-placer"
MOST_MOVES = 8


def merit(outcome: Json) -> tuple[float, float]:
    return outcome["setup"]["worst_slack"], outcome["setup"]["tns"]


def show(what: str, event: Json) -> None:
    print("%-14s worst slack %8.3f ps, TNS %9.3f ps" % (what, *merit(event)), flush=True)


def candidates(session: Session) -> list[Json]:
    """For each cell on the worst paths, the move that the Pyramids model proposes."""
    paths = session.apply({"op": "get_paths", "count": 4})["results"][0]
    cells = {stage["pin"].rpartition("/")[0] for path in paths for stage in path["stages"] if stage["cell"]}
    # As alternatives, so that a cell with no proposal does not cost the others theirs.
    asked = [{"ops": [{"op": "get_optimal_region", "instance": cell}]} for cell in sorted(cells)]
    outcomes = session.apply({"op": "what_if", "alternatives": asked})["results"][0]
    regions = [outcome["results"][0] for outcome in outcomes if not outcome["error"]]
    return [region["move"] for region in regions if region["predicted_slack"] > region["slack"]]


def improve(session: Session) -> bool:
    """The model only proposes. The timer tries each move, and the best is made if it helps."""
    moves = candidates(session)
    tried = session.apply({"op": "what_if", "alternatives": [{"ops": [move]} for move in moves]})
    allowed = [(outcome, move) for outcome, move in zip(tried["results"][0], moves) if not outcome["error"]]
    outcome, move = max(allowed, key=lambda pair: merit(pair[0]), default=(tried, {}))
    if merit(outcome) <= merit(tried):
        return False
    # Refused if someone else has edited the design since the trial.
    show("moved " + move["instance"], session.apply(move, if_revision=tried["revision"]))
    return True


def place(session: Session, files: list[Path]) -> None:
    try:
        session.close()  # That of an earlier run.
    except Rejected as refusal:
        if refusal.code != "unknown_session":
            raise
    opened = session.open(files)
    for warning in opened.get("warnings", []):
        print("warning:", warning, file=sys.stderr)
    if opened["setup"]["worst_slack"] is None:
        sys.exit("Nothing has a setup slack. Give an .sdc file with a clock.")
    show("opened", opened)
    for _ in range(MOST_MOVES):
        if not improve(session):
            break
    show("legalised", session.apply({"op": "optimize", "method": "legalize", "apply": True}))
    print(f"The session {SESSION} stays open: see it at {session.url}")


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        with Session(sys.argv[1], SESSION) as session:
            place(session, [Path(name) for name in sys.argv[2:]])
    except (Rejected, OSError) as failure:
        sys.exit(str(failure))


if __name__ == "__main__":
    main()
