package dev.slackline.engines.format.characterization;

import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.switching.Profiles;

/** What {@code .char} files hold. */
public record Characterization(Profiles profiles, Currents currents) {}
