/**
 * Derives JSON Schema and AsyncAPI from the protocol's records and their Javadoc. It needs the sources and a JDK, so a
 * server does not run it, but serves what it wrote. Not part of the Java API.
 */
@NullMarked
package dev.slackline.protocol.schema;

import org.jspecify.annotations.NullMarked;
