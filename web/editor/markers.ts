// A badge for each process, at the end of the line that it runs next.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Marker } from "../generated/editor.js";
import { element } from "./dom.js";

export const setMarkers = StateEffect.define<Marker[]>();

class Badge extends WidgetType {
  constructor(private readonly marker: Marker) {
    super();
  }

  override eq(other: Badge): boolean {
    return other.marker.name === this.marker.name && other.marker.class === this.marker.class;
  }

  override toDOM(): HTMLElement {
    // The label is drawn by the styles, so that it is no part of the text.
    const { name, badge, class: colour } = this.marker;
    return element("span", { class: `badge ${colour}`, "data-label": badge, title: `${name} is here`, "aria-hidden": "true" });
  }
}

export const markers = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(known, { effects, docChanged, newDoc }) {
    const fresh: Marker[] | undefined = effects.find((effect) => effect.is(setMarkers))?.value;
    if (!fresh) return docChanged ? Decoration.none : known;
    const end = (marker: Marker): number => newDoc.lineAt(Math.min(marker.at, newDoc.length)).to;
    return Decoration.set(fresh.map((marker) => Decoration.widget({ widget: new Badge(marker), side: 1 }).range(end(marker))), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
