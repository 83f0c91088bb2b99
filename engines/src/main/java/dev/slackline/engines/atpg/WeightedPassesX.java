package dev.slackline.engines.atpg;

final class WeightedPassesX { static boolean flag(String n) { return Boolean.getBoolean(n); } }
