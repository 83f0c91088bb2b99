/** A load test's results, as text and as a page. */
@NullMarked
package dev.slackline.loadtest.report;

import org.jspecify.annotations.NullMarked;
