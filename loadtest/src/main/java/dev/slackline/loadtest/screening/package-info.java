/** The figures of the coarse delay models. */
@NullMarked
package dev.slackline.loadtest.screening;

import org.jspecify.annotations.NullMarked;
