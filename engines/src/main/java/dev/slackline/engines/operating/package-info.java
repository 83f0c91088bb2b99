/** Which operating point each instance has, and its delays there. */
@NullMarked
package dev.slackline.engines.operating;

import org.jspecify.annotations.NullMarked;
