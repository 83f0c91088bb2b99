package dev.slackline.engines.retiming;

/** Why a register stays where it is. One with several reasons is counted under the first that is found. */
enum Reason {
    LATCH("they are latches"),
    ASYNCHRONOUS("they have an asynchronous set or reset"),
    NOT_PLAIN("they are not plain D flip-flops: they have scan, an enable, several bits or only an inverted output"),
    DONT_TOUCH("they or their nets are dont_touch"),
    FIXED("the DEF fixes them"),
    CONSTRAINED("a constraint names them or their nets"),
    GATED("their clock passes a gate or a divider"),
    OTHER_CLOCK("they are on another clock or edge than those that move"),
    CROSSING("they send or synchronise a signal between clocks"),
    CONTROL("they drive a clock, a clock's enable or an asynchronous pin"),
    BLACK_BOX("they are wired to a black box, or to a cell with no function"),
    THREE_STATE("they are wired to a three-state cell, or to a net with several drivers"),
    LOOP("they are wired to a loop of gates alone, or of registers alone"),
    EXCEPTION("they are on the paths of a timing exception"),
    UNTIMED("a path to or from them is not timed, as at a port with no input or output delay"),
    UNUSED("they drive nothing"),
    NO_CELL("the library has no usable flip-flop or inverter to rebuild them with");

    private final String text;

    Reason(String text) {
        this.text = text;
    }

    /** To follow "because". */
    String text() {
        return text;
    }
}
