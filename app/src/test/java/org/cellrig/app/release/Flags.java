package org.cellrig.app.release;

import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.cellrig.app.Main;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What the command line accepts, a line for each fact, so that accepting more only adds lines. */
final class Flags {
  private Flags() {}

  static Set<String> all() {
    Set<String> facts = new TreeSet<>();
    add("cellrig", new CommandLine(Main.class), facts);
    return facts;
  }

  private static void add(String name, CommandLine command, Set<String> facts) {
    facts.add(name);
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        add(name + " " + flag, option, facts);
      }
    }
    command.getCommandSpec().positionalParameters().stream()
        .limit(1)
        .forEach(argument -> add(name + " ARGUMENT", argument, facts));
    command.getSubcommands().forEach((word, sub) -> add(name + " " + word, sub, facts));
  }

  private static void add(String name, ArgSpec argument, Set<String> facts) {
    facts.add(name + (argument.arity().max() == 0 ? " is a switch" : " takes a value"));
    if (!argument.required()) {
      facts.add(name + " may be left out");
    }
    if (argument.isMultiValue()) {
      facts.add(name + " may be repeated");
    }
    if (argument.type().isEnum()) {
      argument
          .completionCandidates()
          .forEach(value -> facts.add(name + " takes " + value.toLowerCase(Locale.ROOT)));
    }
  }
}
