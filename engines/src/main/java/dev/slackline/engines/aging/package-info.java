/** NBTI: how far each pMOS threshold has shifted, from how long the transistor is on. */
@NullMarked
package dev.slackline.engines.aging;

import org.jspecify.annotations.NullMarked;
