package dev.slackline.engines.embed;

import static dev.slackline.engines.embed.RefusedException.translating;

import dev.slackline.engines.design.Editor;
import dev.slackline.engines.library.Cell;

/** Finds what a query names, or refuses as an edit would. */
record Names(Editor editor) {
    int instance(String name) {
        return translating(() -> editor.instance(name));
    }

    int pin(String name) {
        return translating(() -> editor.pin(name));
    }

    int net(String name) {
        return translating(() -> editor.net(name));
    }

    Cell cell(String name) {
        return translating(() -> editor.cell(name));
    }
}
