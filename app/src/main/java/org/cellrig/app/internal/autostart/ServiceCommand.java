package org.cellrig.app.internal.autostart;

import picocli.CommandLine.Command;

/** The {@code cellrig service} command. */
@Command(
    name = "service",
    description = "Installs or removes the bench as a service, which comes back after a reboot.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {"  cellrig service install lab.yaml", "  cellrig service remove"},
    subcommands = {InstallCommand.class, RemoveCommand.class})
public final class ServiceCommand {}
