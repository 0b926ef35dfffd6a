package org.cellrig.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cellrig.scheduler.internal.campaign.LiveOrders;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;
import org.junit.jupiter.api.Test;

class RehearsedTroubleTest extends HostedTest {
  private static final String PLAN =
      "cells: {A: a, B: b}\n" + Campaigns.checkup("Rest for 2 hours");

  @Test
  void aCellStandsForItsCyclerOrItsChamberAndTheLogSaysSo() {
    start(PLAN);

    assertThat(cause("lost-link", "A")).isEqualTo("Rehearsal: cycler now has lost-link.");
    assertThat(cause("stuck-chamber", "B")).isEqualTo("Rehearsal: oven now has stuck-chamber.");
    assertThat(messages(Entry.Level.WARNING))
        .filteredOn(it -> it.startsWith("Rehearsal"))
        .hasSize(2);
    assertThat(obey(Order.Kind.CLEAR_TROUBLE, "", null).lines())
        .containsExactly(
            "Rehearsal: cycler no longer has lost-link.",
            "Rehearsal: oven no longer has stuck-chamber.");
    assertThat(obey(Order.Kind.CLEAR_TROUBLE, "", null)).contains("no such trouble");
  }

  @Test
  void explainsAWrongName() {
    start(PLAN);

    assertThatThrownBy(() -> cause("fire", "A")).hasMessageContaining("There are over-temperature");
    assertThatThrownBy(() -> cause("loose-lead", "C")).hasMessageContaining("There are A, B, oven");
    assertThatThrownBy(() -> cause("loose-lead", "oven")).hasMessageContaining("is a chamber");
  }

  @Test
  void isRefusedOnRealInstruments() {
    campaign = Campaigns.onHardware(dir, PLAN);
    host = new Host(campaign, dir.resolve("lab.db"), 1).boot(campaign);

    assertThatThrownBy(() -> cause("over-temperature", "A"))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("this lab has real instruments");
  }

  private String cause(String trouble, String name) {
    return obey(Order.Kind.TROUBLE, trouble, name);
  }

  private String obey(Order.Kind kind, String trouble, String name) {
    return new LiveOrders(host.run.active).obey(new Order(kind, name, trouble, "ann")).message();
  }
}
