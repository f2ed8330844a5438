"""`fiabo import`."""

from pathlib import Path

from core.history.report import ImportReport
from core.messages import message
from core.reading import Log, ReadOptions, layout_of
from dashboard.cli.inputs import open_file, open_store, read_and_tell
from dashboard.cli.output import language, notify, print_csv, print_json, print_table
from dashboard.words import ROW_FATES
from db import Store


def import_logs(files: list[Path], options: ReadOptions, db: str | None, dry_run: bool, output: str) -> None:
    store = open_store(db)
    logs = [_read(store, path, options, named=len(files) > 1) for path in files]
    report = ImportReport.total(store.preview(logs)[0] if dry_run else store.import_logs(logs))
    store.close()
    counts = {name: getattr(report, name) for name in ROW_FATES} | {"assets": len(report.assets)}
    if output == "json":
        print_json(counts)
    elif output == "csv":
        print_csv([counts])
    else:
        labels = {**ROW_FATES, "assets": message("Assets")}
        print_table(
            [{language().say(labels[name]): language().fixed(count) for name, count in counts.items()}]
        )
    if dry_run:
        notify(message("This was a dry run: nothing was stored."))


def _read(store: Store, path: Path, options: ReadOptions, named: bool) -> Log:
    if named:
        notify(message("Reading {name}…", name=path.name))
    source = open_file(path)
    if options == ReadOptions() and (confirmed := store.remembered_reading(layout_of(source), source.digest)):
        notify(message("This layout was imported before, and is read the same way."))
        options = confirmed
    return read_and_tell(source, options)
