package org.cellrig.estimation.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonMigrationsTest {
  private final JsonMigrations migrations =
      new JsonMigrations(
          "state",
          List.of(
              it -> it.set("mah", it.remove("charge")),
              it -> it.put("ah", it.remove("mah").asInt() / 1000)));

  private static ObjectNode document() {
    return JsonNodeFactory.instance.objectNode();
  }

  @Test
  void eachFormatTakesTheStepsThatItLacks() {
    ObjectNode present = document().put("format", 3).put("ah", 2);
    assertThat(migrations.upgrade(document().put("charge", 2000))).isEqualTo(present);
    assertThat(migrations.upgrade(document().put("format", 2).put("mah", 2000))).isEqualTo(present);
    assertThat(migrations.upgrade(present)).isEqualTo(present);
  }

  @Test
  void aNewerFormatIsRefused() {
    assertThatThrownBy(() -> migrations.upgrade(document().put("format", 4)))
        .hasMessage(
            "the state has format 4, and this cellrig reads 1 to 3; it needs a newer cellrig");
  }
}
