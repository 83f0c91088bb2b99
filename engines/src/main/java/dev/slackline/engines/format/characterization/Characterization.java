package dev.slackline.engines.format.characterization;

import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.variation.Currents;

/** What {@code .char} files hold. */
public record Characterization(Profiles profiles, Currents currents) {}
