package dev.winnow.internal.config;

import static java.util.Objects.requireNonNull;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.policy.Aging;
import dev.winnow.internal.policy.DecayInterval;
import dev.winnow.internal.policy.RegionSpec;
import dev.winnow.internal.policy.Tuning;
import dev.winnow.internal.support.Text;

/** Reads the arguments of a scan, whose tuning is written as a cache's is. */
public final class ScanSettings {
    private static final String OFF = "off";
    private static final String EACH_PASS = "pass";

    private ScanSettings() {}

    /** Returns the region that they name, or throws an {@link IllegalArgumentException} that says what is allowed. */
    public static RegionSpec parse(ScanPolicy policy, long size, String decay, String admission) {
        requireNonNull(policy, "policy");
        requireNonNull(decay, "decay");
        requireNonNull(admission, "admission");
        if (size < 0) {
            throw new IllegalArgumentException("The size of a scan cannot be negative: " + size);
        }
        if (decay.equals(OFF) && admission.equals(OFF)) {
            return new RegionSpec(policy, size, Tuning.NONE, false);
        }
        boolean eachPass = decay.strip().equalsIgnoreCase(EACH_PASS);
        boolean tinyLfu = Setting.ADMISSION.parse(admission).equals("tinylfu");
        return new RegionSpec(
                policy,
                size,
                new Tuning(
                        eachPass ? DecayInterval.NEVER : parseDecay(decay).toInterval(), Aging.HALVING, tinyLfu, false),
                eachPass);
    }

    private static Decay parseDecay(String text) {
        try {
            return Setting.DECAY.parse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + " A scan also takes " + Text.quote(EACH_PASS) + ".", e);
        }
    }
}
