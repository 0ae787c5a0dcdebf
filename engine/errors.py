"""The failures that a user can act on. Anything else is a bug."""


class CreeplifeError(Exception):
    """Carries a message for the user: where, why, and what to do next."""


class InputError(CreeplifeError):
    """A file, a cell or a setting cannot be used."""


class FitError(CreeplifeError):
    """The data do not support the requested analysis."""


class Cancelled(Exception):
    """Raised by a progress callable to stop the work that called it."""
