"""The access rules. Every route declares exactly one, as the type of a parameter."""

from typing import Annotated

from fastapi import Depends, Request

from quayline.access.actor import LOCAL_USER, Actor


class Rule:
    def __init__(self, name: str) -> None:
        self.name = name

    async def __call__(self, request: Request) -> Actor:
        request.state.actor = LOCAL_USER
        request.state.can_plan = True
        return LOCAL_USER


Anyone = Annotated[Actor, Depends(Rule("anyone"))]
SignedIn = Annotated[Actor, Depends(Rule("signed in"))]
Viewer = Annotated[Actor, Depends(Rule("viewer"))]
Planner = Annotated[Actor, Depends(Rule("planner"))]
Admin = Annotated[Actor, Depends(Rule("administrator"))]
