/** Each pin's toggles and probability of 1: from files, constraints and a seeded simulation. */
@NullMarked
package dev.slackline.engines.activity;

import org.jspecify.annotations.NullMarked;
