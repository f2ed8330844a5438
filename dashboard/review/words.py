"""The names that users see for the review's codes."""

from core.messages import message

ACTION_STATUSES = {
    "open": message("To do"),
    "in_progress": message("In progress"),
    "done": message("Done"),
    "dropped": message("Dropped"),
}
