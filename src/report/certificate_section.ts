import { showBound } from "../base/text/costs.ts";
import { counted } from "../base/text/counts.ts";
import { describeGap } from "../base/text/gap.ts";
import type { Model } from "../base/types/model.ts";
import { type Markup, markup } from "./markup.ts";
import { describeSpace } from "./wording.ts";

function proof(model: Model, lowerBound: number): Markup {
  const { cost, certificate, centers } = model;
  const proven = cost > lowerBound ? 100 * lowerBound / cost : 100;
  const k = certificate?.k ?? centers.length;
  return markup`<div class="gauge"><div style="width:${
    proven.toFixed(2)
  }%"></div></div>
<p class="note">It is proven that no choice of ${
    counted(k, "center")
  } costs less than ${showBound(lowerBound)} on these rows, measured ${
    describeSpace(model)
  }${
    certificate ? ` (method: ${certificate.method})` : null
  }. The bar is this model's cost, and its blue part is that bound.${
    certificate?.optimal
      ? null
      : " The best possible cost lies somewhere in the rest."
  }${
    model.sizes
      ? " The proof leaves out the limits on sizes, which can only raise that cost."
      : null
  }</p>`;
}

function withoutProof(model: Model): Markup {
  return model.fixed
    ? markup`<p class="note">A fit with fixed centers has no certificate.</p>`
    : markup`<p class="note">Fit the rows with <code>certify: true</code> or <code>--certify</code> to prove how far this cost can be from the best possible.</p>`;
}

export function certificateSection(model: Model): Markup {
  const gap = describeGap(model), { lowerBound } = model;
  return markup`<section id="certificate"><h2>Certificate</h2>
<p class="verdict">${gap[0].toUpperCase() + gap.slice(1)}</p>${
    lowerBound === null ? withoutProof(model) : proof(model, lowerBound)
  }</section>`;
}
