"""The pages: server-rendered templates, with plain ES modules on the JSON API."""
