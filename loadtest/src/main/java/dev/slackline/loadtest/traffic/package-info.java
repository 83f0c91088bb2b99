/** The loadtest command: drives sessions through Kafka and times the answers. */
@NullMarked
package dev.slackline.loadtest.traffic;

import org.jspecify.annotations.NullMarked;
