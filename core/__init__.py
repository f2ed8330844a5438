"""The subject: logs, the time ledger and its figures, as plain functions on arrays and frames."""
