"""The monitor. It reads events, whoever made them, and judges each against the spec in ball arithmetic."""
