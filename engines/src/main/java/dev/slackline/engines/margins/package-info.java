/** How slack answers to supply, temperature and process, found by trials. */
@NullMarked
package dev.slackline.engines.margins;

import org.jspecify.annotations.NullMarked;
