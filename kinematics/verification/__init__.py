"""The one verifier, which every design passes before it is shown."""
