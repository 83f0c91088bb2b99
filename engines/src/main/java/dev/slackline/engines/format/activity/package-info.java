/** Reads switching activity from VCD and SAIF. */
@NullMarked
package dev.slackline.engines.format.activity;

import org.jspecify.annotations.NullMarked;
