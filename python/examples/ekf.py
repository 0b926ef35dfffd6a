"""An extended Kalman filter for SOC and SOH, on the circuit that cellrig fitted.

    cellrig validate --db lab.db --estimator bayes --estimator-command "python ekf.py"
"""

import math

import numpy as np

import cellrig

#: The model's error lasts for minutes, so samples closer than this tell nothing new.
UPDATE_EVERY_S = 60.0
VOLTAGE_SIGMA_V = 0.04


class Ekf(cellrig.Estimator):
    name = "python-ekf"

    def __init__(self) -> None:
        self.state = np.array([self.start.soc or 0.5, self.start.soh or 0.92])
        self.covariance = np.diag([self.start.soc_sigma or 0.3, self.start.soh_sigma or 0.06]) ** 2
        self.rc_currents_a = [0.0, 0.0]
        self.moved_ah = 0.0
        self.time_s = self.updated_s = -math.inf

    def accept(self, sample: cellrig.Sample) -> None:
        for pair, tau_s in enumerate((self.model.tau1_s, self.model.tau2_s)):
            share = 1 - math.exp((self.time_s - sample.time_s) / tau_s)
            self.rc_currents_a[pair] += share * (sample.current_a - self.rc_currents_a[pair])
        self.time_s = sample.time_s
        self.moved_ah += sample.moved_ah
        if sample.time_s - self.updated_s >= UPDATE_EVERY_S:
            self.predict()
            self.correct(sample)
            self.updated_s = sample.time_s

    def predict(self) -> None:
        soh = self.state[1]
        moved = self.moved_ah / (soh * self.start.new_capacity_ah)
        self.moved_ah = 0.0
        self.state[0] += moved
        jacobian = np.array([[1, -moved / soh], [0, 1]])
        drift = np.diag([1e-4, 1e-5]) * abs(moved)
        self.covariance = jacobian @ self.covariance @ jacobian.T + drift

    def correct(self, sample: cellrig.Sample) -> None:
        """An iterated update, since the first guess of SOC may be far along a bent curve."""
        prior = self.state
        for _ in range(4):
            soc, soh = self.state
            expected_v = self.voltage_v(soc, soh, sample)
            nudged = (soc + 0.02, soh), (soc, soh - 0.02)
            nudged_v = [self.voltage_v(*at, sample) for at in nudged]
            slopes = (np.array(nudged_v) - expected_v) / [0.02, -0.02]
            spread = slopes @ self.covariance @ slopes + VOLTAGE_SIGMA_V**2
            gain = self.covariance @ slopes / spread
            miss_v = sample.voltage_v - expected_v - slopes @ (prior - self.state)
            self.state = np.clip(prior + gain * miss_v, [-0.02, 0.5], [1.02, 1.1])
        self.covariance = self.covariance - spread * np.outer(gain, gain)

    def voltage_v(self, soc: float, soh: float, sample: cellrig.Sample) -> float:
        at = (soc, soh, sample.temperature_c)
        return (
            self.model.ocv_v(*at)
            + self.model.r0_ohm(*at) * sample.current_a
            + self.model.r1_ohm(*at) * self.rc_currents_a[0]
            + self.model.r2_ohm(*at) * self.rc_currents_a[1]
        )

    def estimate(self) -> cellrig.Estimate:
        soc, soh = self.state
        soc_sigma, soh_sigma = np.sqrt(np.diag(self.covariance))
        soc += self.moved_ah / (soh * self.start.new_capacity_ah)
        return cellrig.Estimate(soc=soc, soc_sigma=soc_sigma, soh=soh, soh_sigma=soh_sigma)


if __name__ == "__main__":
    cellrig.serve(Ekf)
