/** Carries requests that came by HTTP through Kafka, and brings back their closing events. */
@NullMarked
package dev.slackline.server.courier;

import org.jspecify.annotations.NullMarked;
