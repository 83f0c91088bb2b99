/** How far the coarse delay models are from a library's tables, and from exact timing of a design. */
@NullMarked
package dev.slackline.engines.screening;

import org.jspecify.annotations.NullMarked;
