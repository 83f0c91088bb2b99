package dev.slackline.server.cli;

/** A command in a module that depends on this one. Completion finds it through {@link java.util.ServiceLoader}. */
public interface Extension {}
