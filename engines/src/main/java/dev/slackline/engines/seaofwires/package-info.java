/** The delay models of Chen, Chen and Kuo for Sea-of-Wires arrays, fitted to Liberty tables. Numbers in brackets are the paper's equations. */
@NullMarked
package dev.slackline.engines.seaofwires;

import org.jspecify.annotations.NullMarked;
