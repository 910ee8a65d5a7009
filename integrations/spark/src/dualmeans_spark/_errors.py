class DualmeansError(Exception):
    """A failure that dualmeans detects. `code` is its stable cause.

    One that happens in a task reaches the driver as Spark's own exception,
    with this message and code in its text.
    """

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} [{self.code}]"
