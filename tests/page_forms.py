"""Reading a page's forms as a browser would."""

import html
import re
from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.invalid, self.actions = {}, [], []
        self._select, self._textarea, self._templates_deep = None, None, 0
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self._templates_deep += tag == "template"
        if self._templates_deep:
            return
        if given.get("aria-invalid") == "true":
            self.invalid.append(given["name"])
        if tag == "form" and given.get("method") == "post":
            self.actions.append(given["action"])
        elif tag == "select":
            self._select = given.get("name")
        elif tag == "textarea" and "name" in given:
            self._textarea, self.values[given["name"]] = given["name"], ""
        elif tag == "option" and self._select:
            if "selected" in given or self._select not in self.values:
                self.values[self._select] = given["value"]
        elif tag == "input" and "name" in given:
            is_unticked = given.get("type") in ("checkbox", "radio") and "checked" not in given
            if not is_unticked:
                self.values[given["name"]] = given.get("value", "")

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea] += data

    def handle_endtag(self, tag):
        self._textarea = None
        self._templates_deep -= tag == "template"
        if tag == "select":
            self._select = None


def values_in(response):
    return _Forms(response.text).values


def invalid_in(response):
    """The names of the inputs that are marked as wrong."""
    return _Forms(response.text).invalid


def actions_in(response):
    """Where the page's forms post to."""
    return _Forms(response.text).actions


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", response.text)).split())
