package dev.slackline.loadtest.mixes;

import java.util.Locale;

/** The kind of tool that a session's requests imitate. */
public enum Mix {
    PLACER,
    SIZER,
    ATPG;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
