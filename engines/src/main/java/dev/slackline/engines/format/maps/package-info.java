/** Maps of supply and temperature. */
@NullMarked
package dev.slackline.engines.format.maps;

import org.jspecify.annotations.NullMarked;
