// Starts a report.

import { Figures } from "./figures.js";

await new Figures(document.body).draw();
document.body.dataset.drawn = "true";
