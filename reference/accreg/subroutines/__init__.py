"""The accelerated inner methods: one step under two envelopes. Each ends when rounding stalls it."""
