// The page of a published version. Behind a share link it has no tools, and asks the API nothing.

import { byId } from "../dom.js";
import { Workspace } from "../plan/workspace.js";
import { addTools } from "../tools/index.js";

const workspace = new Workspace();
const { review, url, title } = workspace.given;
if (byId("side-tabs")) addTools(workspace);
workspace.show(review, { url, title });
