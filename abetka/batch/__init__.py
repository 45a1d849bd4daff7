"""Reading many pages and files: planning outputs, sharing out the pages, keeping their order."""
