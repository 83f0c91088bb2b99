package dev.slackline.engines.atpg;

/** A value for a driver pin in one frame. */
record Decision(int pin, int frame, int value) {
    Decision flipped() {
        return new Decision(pin, frame, 1 - value);
    }
}
