package org.cellrig.drivers;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a driver gets from the program around it.
 *
 * @param bench the cells and chambers behind the simulated drivers
 * @param environment looks up a secret by the name of its variable
 * @param wireTrace takes a line per exchange, without secrets; null when nobody listens
 */
public record DriverContext(
    StandIns bench,
    Function<String, @Nullable String> environment,
    @Nullable Consumer<String> wireTrace) {}
