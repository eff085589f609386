"""The audit as a document: a web page, or errata in Markdown or LaTeX."""
