package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.TIME;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.parser.ProtocolReader;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Value;

/** The {@code checkup} of a campaign file, each test checked against the bench. */
record TestSections(ProtocolReader protocols, BenchCheck bench) {
  static final String CHECKUP_EXAMPLE = "{every: 50 cycles, tests: [incremental-ocv, hppc]}";

  private static final double SOAK_S = 3600;
  private static final int MOST_TEMPERATURES = 50;
  private static final String[] TEST_KEYS = {
    "protocol", "with", "steps", "name", "temperature", "soak"
  };

  /** Every test at the first temperature, then every test at the next. */
  List<Campaign.Test> checkup(Value section, boolean hasAging) {
    Fields fields = checkupFields(section);
    if (!hasAging && fields.optional("every").isPresent()) {
      throw section.error("'every' needs an 'aging' section. Without one there is one checkup");
    }
    Value list = fields.required("tests", "[incremental-ocv, hppc]");
    if (list.items().isEmpty()) {
      throw list.error("there are none. Example: tests: [incremental-ocv, hppc]");
    }
    List<Optional<Value>> temperatures =
        fields.optional("temperature").isEmpty()
            ? List.of(Optional.empty())
            : fields.required("temperature", "").items().stream().map(Optional::of).toList();
    if (temperatures.isEmpty() || temperatures.size() > MOST_TEMPERATURES) {
      throw section.error(
          "give from 1 to " + MOST_TEMPERATURES + " temperatures, as in [25 degC, 10 degC]");
    }
    List<Campaign.Test> tests = new ArrayList<>();
    for (Optional<Value> temperature : temperatures) {
      for (Value item : list.items()) {
        tests.add(test(item, temperature, fields.optional("soak"), temperatures.size() > 1));
      }
    }
    return tests;
  }

  static Fields checkupFields(Value section) {
    return section.fields("tests", "every", "temperature", "soak");
  }

  private Campaign.Test test(
      Value item, Optional<Value> temperature, Optional<Value> soak, boolean oneOfSeveral) {
    if (!item.isMapping()) {
      return checked(protocols.named(item, Optional.empty()), item, temperature, soak);
    }
    Fields fields = item.fields(TEST_KEYS);
    if (oneOfSeveral && fields.optional("temperature").isPresent()) {
      throw item.error("a test cannot have its own temperature where the checkup lists several");
    }
    return checked(
        protocol(item, fields),
        item,
        fields.optional("temperature").or(() -> temperature),
        fields.optional("soak").or(() -> soak));
  }

  Protocol protocol(Value item, Fields fields) {
    Optional<String> name = fields.optional("name").map(Value::text);
    Optional<Value> steps = fields.optional("steps");
    if (steps.isEmpty()) {
      Protocol named =
          protocols.named(fields.required("protocol", "capacity"), fields.optional("with"));
      return new Protocol(name.orElse(named.name()), named.steps());
    }
    if (fields.optional("protocol").isPresent() || fields.optional("with").isPresent()) {
      throw item.error("give either 'steps', or 'protocol' and 'with'");
    }
    return protocols.inline(
        name.orElse(item.key().equals("aging") ? "aging" : "test"), steps.get());
  }

  Campaign.Test checked(
      Protocol protocol, Value item, Optional<Value> temperature, Optional<Value> soak) {
    bench.protocol(protocol, item.place());
    if (temperature.isEmpty()) {
      if (soak.isPresent()) {
        throw soak.get().error("a soak needs a temperature. Example: temperature: 25 degC");
      }
      return new Campaign.Test(protocol, OptionalDouble.empty(), 0);
    }
    double temperatureC = temperature.get().quantity(TEMPERATURE);
    bench.temperature(temperatureC, temperature.get().place());
    double soakS = soak.map(value -> value.quantity(TIME)).orElse(SOAK_S);
    if (soakS < 0) {
      throw soak.orElseThrow().error("this cannot be negative. Example: soak: 1 hour");
    }
    return new Campaign.Test(protocol, OptionalDouble.of(temperatureC), soakS);
  }
}
