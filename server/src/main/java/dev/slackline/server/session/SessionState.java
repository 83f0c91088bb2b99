package dev.slackline.server.session;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import java.util.List;

/**
 * All that a session holds beyond its files and settings. It is stored, so its JSON form is part of the journal's format.
 *
 * @param ops make a freshly opened session into this one, checkpoints, watches and conditions included
 * @param heldBackEndpoints the slacks last reported, where a threshold has held back a change; so too for named pins
 */
public record SessionState(long revision, List<Op> ops, List<PinSlack> heldBackEndpoints, List<PinSlack> heldBackPins) {
    public static final SessionState FRESH = new SessionState(0, List.of(), List.of(), List.of());
}
