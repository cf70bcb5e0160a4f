"""The readers and rules of the ISS Package proposal. draft.toml states each rule."""
