# Written by scripts/generate.py; change the code, not this file.
from os import PathLike
from typing import Any, Literal

from numpy.typing import ArrayLike

from .models.fritchman import FritchmanModel as FritchmanModel
from .models.paths import PathTable as PathTable
from .models.rays import StoredResponses as StoredResponses
from .models.saleh_valenzuela import SalehValenzuela
from .models.tdl import TdlProfile as TdlProfile
from .models.trace import GainTrace as GainTrace
from .models.uwb_3a import LogNormalClusters
from .models.uwb_body import BodyBins, SingleCluster
from .channels.awgn import Awgn as _Awgn
from .channels.base import Channel as Channel
from .channels.body import BodyFading as _BodyFading
from .channels.chain import Chain as Chain
from .channels.fritchman import FritchmanChannel as _FritchmanChannel
from .channels.front_end import FrontEnd as _FrontEnd
from .channels.level import level_dbfs as level_dbfs
from .channels.oscillator import Oscillator as _Oscillator
from .channels.path_loss import PathLoss as _PathLoss
from .channels.paths import PathChannel as _PathChannel
from .channels.scenario import Scenario as _Scenario
from .channels.tdl import TdlChannel as _TdlChannel
from .channels.uwb import UwbChannel as _UwbChannel
from .models.budget import LinkBudget as LinkBudget
from .models.loss import path_loss_db as path_loss_db
from .models.rays import Rays as Rays
from .models.uwb import draw_rays as draw_rays
from .models.uwb import uwb_model as uwb_model
from .network.network import Network as Network
from .radios.hrp import HrpRadio as HrpRadio
from .radios.oqpsk import OqpskRadio as OqpskRadio
from .radios.ranging import two_way_ranging as two_way_ranging
from .io.pcap import write_pcap as write_pcap
from .analysis.delay import average_delay_profile as average_delay_profile
from .analysis.delay import delay_statistics as delay_statistics
from .analysis.fades import coherence_time_s as coherence_time_s
from .analysis.fades import fade_statistics as fade_statistics
from .analysis.fades import outage_probability as outage_probability
from .analysis.sweeps.run import sweep as sweep
from .io.paths import read_paths as read_paths
from .io.profiles import read_profile as read_profile
from .io.responses import read_responses as read_responses
from .io.responses import write_responses as write_responses
from .io.traces import read_trace as read_trace
from .doubts import OutsideModelWarning as OutsideModelWarning

__version__: str
__all__ = ['Awgn', 'BodyFading', 'Chain', 'Channel', 'FritchmanChannel', 'FritchmanModel', 'FrontEnd', 'GainTrace', 'HrpRadio', 'LinkBudget', 'Network', 'OqpskRadio', 'Oscillator', 'OutsideModelWarning', 'PathChannel', 'PathLoss', 'PathTable', 'Rays', 'Scenario', 'StoredResponses', 'TdlChannel', 'TdlProfile', 'UwbChannel', 'average_delay_profile', 'coherence_time_s', 'delay_statistics', 'draw_rays', 'fade_statistics', 'level_dbfs', 'outage_probability', 'path_loss_db', 'read_paths', 'read_profile', 'read_responses', 'read_trace', 'scenario', 'sweep', 'two_way_ranging', 'uwb_model', 'write_pcap', 'write_responses']

class TdlChannel(_TdlChannel):
    """Rayleigh or Rice multipath fading between up to 16 by 16 antennas.

    y(r, t) = sum over tx antennas a and paths p of H(r, a, p, t) x(a, t - delay(p)). Each link has unit mean power.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        num_tx: int = 1,
        num_rx: int = 1,
        profile: Literal['flat', 'itu-office-a', 'itu-office-b', 'itu-pedestrian-a', 'itu-pedestrian-b', 'itu-vehicular-a', 'itu-vehicular-b', 'epa', 'epa-tg8', 'eva', 'etu', 'bran-a', 'bran-b', 'bran-c', 'bran-d', 'bran-e', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdla30', 'tdlb100', 'tdlc300', 'tdld30', 'tdlc60', 'tdla10', 'tdld10', 'custom'] | str | TdlProfile = 'eva',
        delay_spread_s: float | None = None,
        delays_s: ArrayLike | None = None,
        powers_db: ArrayLike | None = None,
        k_factors: ArrayLike | None = None,
        doppler_hz: float | None = 5.0,
        speed_kmh: float | None = None,
        center_freq_hz: float | None = None,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str | None = None,
        los_doppler_hz: float | None = None,
        los_phase_deg: float = 0.0,
        correlation: Literal['low', 'medium', 'high', 'medium-a', 'cross-medium', 'cross-high'] | str = 'low',
        tx_correlation: ArrayLike | None = None,
        rx_correlation: ArrayLike | None = None,
        steering_deg: float = 0.0,
        steering_rate_hz: float = 0.0,
        precoder: ArrayLike | None = None,
        normalize_outputs: bool = False,
        keep_filter_delay: bool = False,
        threads: int = 1,
        seed: int | None = None,
    ) -> None:
        """Rayleigh or Rice multipath fading between up to 16 by 16 antennas.

        y(r, t) = sum over tx antennas a and paths p of H(r, a, p, t) x(a, t - delay(p)). Each link has unit mean power.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            num_tx: Transmit antennas. One input each. Default: 1.
            num_rx: Receive antennas. One output each. Default: 1.
            profile: Profile. The paths' delays and powers. Default: eva. Live.
            delay_spread_s: Rms delay spread (s). Scales the profiles tdl-a to tdl-e. Default: None. Live.
            delays_s: Path delays (s). Not rounded to samples. Default: None. Live.
            powers_db: Path powers (dB). Relative; their sum is scaled to 1. Default: None. Live.
            k_factors: Rice K factors (linear). For the first paths, in place of the profile's own. Default: None. Live.
            doppler_hz: Maximum Doppler (Hz). From 0 to a tenth of the sample rate. Default: 5.0. Live.
            speed_kmh: Speed (km/h). Gives the Doppler, with center_freq_hz. Default: None. Live.
            center_freq_hz: Carrier (Hz). Needed with speed_kmh. Default: None. Live.
            doppler_spectrum: Doppler spectrum. In place of the profile's own. The Gaussian's deviation is the maximum
                Doppler over the root of 2. One of: jakes, flat, gaussian. Default: None. Live.
            los_doppler_hz: Direct ray Doppler (Hz). By default 0, or 0.7 of the maximum in tdl-d and tdl-e. Default:
                None. Live.
            los_phase_deg: Direct ray phase (deg). At sample 0. Default: 0.0. Live.
            correlation: Antenna correlation. Kronecker model; low is uncorrelated. One of: low, medium, high, medium-a,
                cross-medium, cross-high. Default: low. Live.
            tx_correlation: Transmit correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            rx_correlation: Receive correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            steering_deg: Steering phase (deg). y = H D W x, where D turns transmit antenna k by k times this. Default:
                0.0. Live.
            steering_rate_hz: Steering rotation (Hz). Turns of the steering phase a second. Default: 0.0. Live.
            precoder: Precoder W. Applied to the inputs before steering. Default: None. Live.
            normalize_outputs: Divide by root of outputs. As the 802.15.8 listings and MATLAB do. Default: False.
            keep_filter_delay: Keep filter delay. Delay a flat profile by 16 samples, so it can change to any other.
                Default: False.
            threads: Threads. Cores to share a long call between. The output is the same. Default: 1.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        profile: Literal['flat', 'itu-office-a', 'itu-office-b', 'itu-pedestrian-a', 'itu-pedestrian-b', 'itu-vehicular-a', 'itu-vehicular-b', 'epa', 'epa-tg8', 'eva', 'etu', 'bran-a', 'bran-b', 'bran-c', 'bran-d', 'bran-e', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdla30', 'tdlb100', 'tdlc300', 'tdld30', 'tdlc60', 'tdla10', 'tdld10', 'custom'] | str | TdlProfile = ...,
        delay_spread_s: float | None = ...,
        delays_s: ArrayLike | None = ...,
        powers_db: ArrayLike | None = ...,
        k_factors: ArrayLike | None = ...,
        doppler_hz: float | None = ...,
        speed_kmh: float | None = ...,
        center_freq_hz: float | None = ...,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str | None = ...,
        los_doppler_hz: float | None = ...,
        los_phase_deg: float = ...,
        correlation: Literal['low', 'medium', 'high', 'medium-a', 'cross-medium', 'cross-high'] | str = ...,
        tx_correlation: ArrayLike | None = ...,
        rx_correlation: ArrayLike | None = ...,
        steering_deg: float = ...,
        steering_rate_hz: float = ...,
        precoder: ArrayLike | None = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            profile: Profile. The paths' delays and powers. Default: eva. Live.
            delay_spread_s: Rms delay spread (s). Scales the profiles tdl-a to tdl-e. Default: None. Live.
            delays_s: Path delays (s). Not rounded to samples. Default: None. Live.
            powers_db: Path powers (dB). Relative; their sum is scaled to 1. Default: None. Live.
            k_factors: Rice K factors (linear). For the first paths, in place of the profile's own. Default: None. Live.
            doppler_hz: Maximum Doppler (Hz). From 0 to a tenth of the sample rate. Default: 5.0. Live.
            speed_kmh: Speed (km/h). Gives the Doppler, with center_freq_hz. Default: None. Live.
            center_freq_hz: Carrier (Hz). Needed with speed_kmh. Default: None. Live.
            doppler_spectrum: Doppler spectrum. In place of the profile's own. The Gaussian's deviation is the maximum
                Doppler over the root of 2. One of: jakes, flat, gaussian. Default: None. Live.
            los_doppler_hz: Direct ray Doppler (Hz). By default 0, or 0.7 of the maximum in tdl-d and tdl-e. Default:
                None. Live.
            los_phase_deg: Direct ray phase (deg). At sample 0. Default: 0.0. Live.
            correlation: Antenna correlation. Kronecker model; low is uncorrelated. One of: low, medium, high, medium-a,
                cross-medium, cross-high. Default: low. Live.
            tx_correlation: Transmit correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            rx_correlation: Receive correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            steering_deg: Steering phase (deg). y = H D W x, where D turns transmit antenna k by k times this. Default:
                0.0. Live.
            steering_rate_hz: Steering rotation (Hz). Turns of the steering phase a second. Default: 0.0. Live.
            precoder: Precoder W. Applied to the inputs before steering. Default: None. Live.
        """

class UwbChannel(_UwbChannel):
    """Ultra-wideband multipath after IEEE 802.15.3a, 4a and 6, with a new realisation for each block of input.

    Each input sample meets the realisation of its own block, so a packet's echoes ring on into the next block. Each
    change is tagged `uwb_realisation`, with a dict of index, first_path_delay_s and rms_delay_spread_s.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        num_tx: int = 1,
        num_rx: int = 1,
        model: Literal['4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'ban-cm3', 'ban-cm4-0', 'ban-cm4-90', 'ban-cm4-180', 'ban-cm4-270', '4a-body-front', '4a-body-side', '4a-body-back', '3a-cm1', '3a-cm2', '3a-cm3', '3a-cm4'] | str | SalehValenzuela | SingleCluster | BodyBins | LogNormalClusters | StoredResponses = '4a-cm1',
        variant: Literal['report', 'listing'] | str = 'report',
        center_freq_hz: float | None = 6489600000.0,
        hrp_channel: int | None = None,
        block_len: int | None = 65536,
        redraw_tag: str | None = None,
        doppler_hz: float | None = 0.0,
        speed_kmh: float | None = None,
        amplitudes_fade: bool = False,
        last_path_threshold: float | None = None,
        distance_m: float = 0.0,
        normalize: Literal['standard', 'rays', 'taps'] | str | bool = 'standard',
        antenna_exponent: float = 1.0,
        ground_db: float | None = None,
        threads: int = 1,
        seed: int | None = None,
    ) -> None:
        """Ultra-wideband multipath after IEEE 802.15.3a, 4a and 6, with a new realisation for each block of input.

        Each input sample meets the realisation of its own block, so a packet's echoes ring on into the next block. Each
        change is tagged `uwb_realisation`, with a dict of index, first_path_delay_s and rms_delay_spread_s.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            num_tx: Transmit antennas. Links are independent. Default: 1.
            num_rx: Receive antennas. Links are independent. Default: 1.
            model: Model. The environment. A live change starts a new block. Default: 4a-cm1. Live.
            variant: Variant. The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8
                and 6ma prescribe. One of: report, listing. Default: report. Live.
            center_freq_hz: Centre frequency (Hz). Sets the tilt across the band. Default: 6489600000.0. Live.
            hrp_channel: HRP channel. The centre frequency, by its number. Default: None. Live.
            block_len: Samples a block. 0 or None keeps a realisation until told. Default: 65536. Live.
            redraw_tag: Redraw on tag. A tag key such as packet_len: one realisation a packet, in place of block_len.
                Default: None.
            doppler_hz: Maximum Doppler (Hz). Within a block, each ray turns at its own rate. Default: 0.0. Live.
            speed_kmh: Speed (km/h). Gives the Doppler, at the carrier. Default: None. Live.
            amplitudes_fade: Rays fade in time. With Doppler, each ray's amplitude moves through its Nakagami law too.
                Default: False. Live.
            last_path_threshold: Last path threshold. A cluster ends where its mean power falls to this share, such as
                0.005. Default: None. Live.
            distance_m: Distance (m). Adds the time of flight, for ranging. It adds no loss. Default: 0.0. Live.
            normalize: Unit energy. As the model has it, or in every realisation's rays, or in its sampled taps. One of:
                standard, rays, taps. Default: standard. Live.
            antenna_exponent: Antenna tilt exponent. Added to kappa in the report variant: 1 is a constant gain.
                Default: 1.0. Live.
            ground_db: Ground reflection (dB). Its level against the wave around the body. None leaves it out. Default:
                None. Live.
            threads: Threads. Cores to share a long call between. The output is the same. Default: 1.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        model: Literal['4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'ban-cm3', 'ban-cm4-0', 'ban-cm4-90', 'ban-cm4-180', 'ban-cm4-270', '4a-body-front', '4a-body-side', '4a-body-back', '3a-cm1', '3a-cm2', '3a-cm3', '3a-cm4'] | str | SalehValenzuela | SingleCluster | BodyBins | LogNormalClusters | StoredResponses = ...,
        variant: Literal['report', 'listing'] | str = ...,
        center_freq_hz: float | None = ...,
        hrp_channel: int | None = ...,
        block_len: int | None = ...,
        doppler_hz: float | None = ...,
        speed_kmh: float | None = ...,
        amplitudes_fade: bool = ...,
        last_path_threshold: float | None = ...,
        distance_m: float = ...,
        normalize: Literal['standard', 'rays', 'taps'] | str | bool = ...,
        antenna_exponent: float = ...,
        ground_db: float | None = ...,
        redraw: bool = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            model: Model. The environment. A live change starts a new block. Default: 4a-cm1. Live.
            variant: Variant. The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8
                and 6ma prescribe. One of: report, listing. Default: report. Live.
            center_freq_hz: Centre frequency (Hz). Sets the tilt across the band. Default: 6489600000.0. Live.
            hrp_channel: HRP channel. The centre frequency, by its number. Default: None. Live.
            block_len: Samples a block. 0 or None keeps a realisation until told. Default: 65536. Live.
            doppler_hz: Maximum Doppler (Hz). Within a block, each ray turns at its own rate. Default: 0.0. Live.
            speed_kmh: Speed (km/h). Gives the Doppler, at the carrier. Default: None. Live.
            amplitudes_fade: Rays fade in time. With Doppler, each ray's amplitude moves through its Nakagami law too.
                Default: False. Live.
            last_path_threshold: Last path threshold. A cluster ends where its mean power falls to this share, such as
                0.005. Default: None. Live.
            distance_m: Distance (m). Adds the time of flight, for ranging. It adds no loss. Default: 0.0. Live.
            normalize: Unit energy. As the model has it, or in every realisation's rays, or in its sampled taps. One of:
                standard, rays, taps. Default: standard. Live.
            antenna_exponent: Antenna tilt exponent. Added to kappa in the report variant: 1 is a constant gain.
                Default: 1.0. Live.
            ground_db: Ground reflection (dB). Its level against the wave around the body. None leaves it out. Default:
                None. Live.
            redraw: Redraw. Acts once. Default: False. Live.
        """

class BodyFading(_BodyFading):
    """Fading on and around a moving body, after IEEE 802.15.6, or a measured trace.

    nicta, 4g5 and trace are flat gains. The Rician models and hbc are filters, 16 samples late; hbc includes its loss.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        phase_rate_hz: float = 0.0,
        model: Literal['nicta', '4g5', 'rician-900m', 'rician-2g4', 'hbc', 'trace'] | str = 'nicta',
        speed_kmh: float = 3.0,
        center_freq_hz: float | None = None,
        position: Literal['right-wrist', 'right-upper-arm', 'head', 'right-ear', 'shoulder', 'chest', 'right-rib', 'left-waist', 'right-thigh', 'right-ankle'] | str = 'right-wrist',
        action: Literal['still', 'walking', 'up-down'] | str = 'walking',
        distribution: Literal['normal', 'log-normal', 'weibull'] | str | None = None,
        doppler_hz: float | None = None,
        normalize: bool = False,
        distance_m: float = 0.3,
        random_offsets: bool | None = None,
        noise: bool = False,
        trace: GainTrace | None = None,
        at_end: Literal['hold', 'loop'] | str = 'hold',
        seed: int | None = None,
    ) -> None:
        """Fading on and around a moving body, after IEEE 802.15.6, or a measured trace.

        nicta, 4g5 and trace are flat gains. The Rician models and hbc are filters, 16 samples late; hbc includes its loss.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            model: Model. Which measurement campaign to follow. One of: nicta, 4g5, rician-900m, rician-2g4, hbc, trace.
                Default: nicta.
            speed_kmh: Speed (km/h). Of the wearer. Default: 3.0. Live.
            center_freq_hz: Centre frequency (Hz). By default the measured one: 820, 915 or 2450 MHz; 0 for hbc.
                Default: None. Live.
            position: Position. Of the receiver; the sender is at the navel. One of: right-wrist, right-upper-arm, head,
                right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle. Default: right-wrist. Live.
            action: Action. What the wearer does. One of: still, walking, up-down. Default: walking. Live.
            distribution: Distribution. In place of the best fit. One of: normal, log-normal, weibull. Default: None.
                Live.
            doppler_hz: Maximum Doppler (Hz). In place of that from the speed or the action. Default: None. Live.
            normalize: Unit mean power. Otherwise the power is relative to the still posture, or as measured. Default:
                False. Live.
            distance_m: Distance (m). Around the body. It sets K and the delay spread, and adds no loss. Default: 0.3.
                Live.
            random_offsets: Random offsets. Once for the seed: the Rician K's deviation and delay spread, by default; or
                hbc's 5 dB and 10 degrees. Default: None.
            noise: Add its noise. Of variance 2.55e-5. Default: False.
            trace: Trace. The gains to replay. Default: None.
            at_end: At the end. Keep the last gain, or start again. One of: hold, loop. Default: hold.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        phase_rate_hz: float = ...,
        speed_kmh: float = ...,
        center_freq_hz: float | None = ...,
        position: Literal['right-wrist', 'right-upper-arm', 'head', 'right-ear', 'shoulder', 'chest', 'right-rib', 'left-waist', 'right-thigh', 'right-ankle'] | str = ...,
        action: Literal['still', 'walking', 'up-down'] | str = ...,
        distribution: Literal['normal', 'log-normal', 'weibull'] | str | None = ...,
        doppler_hz: float | None = ...,
        normalize: bool = ...,
        distance_m: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            speed_kmh: Speed (km/h). Of the wearer. Default: 3.0. Live.
            center_freq_hz: Centre frequency (Hz). By default the measured one: 820, 915 or 2450 MHz; 0 for hbc.
                Default: None. Live.
            position: Position. Of the receiver; the sender is at the navel. One of: right-wrist, right-upper-arm, head,
                right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle. Default: right-wrist. Live.
            action: Action. What the wearer does. One of: still, walking, up-down. Default: walking. Live.
            distribution: Distribution. In place of the best fit. One of: normal, log-normal, weibull. Default: None.
                Live.
            doppler_hz: Maximum Doppler (Hz). In place of that from the speed or the action. Default: None. Live.
            normalize: Unit mean power. Otherwise the power is relative to the still posture, or as measured. Default:
                False. Live.
            distance_m: Distance (m). Around the body. It sets K and the delay spread, and adds no loss. Default: 0.3.
                Live.
        """

class FritchmanChannel(_FritchmanChannel):
    """A flat gain that follows the five-state Fritchman model: above the threshold in S1 to S3, below it in S4 and S5.

    Every change of state is tagged `fritchman_state`, with the state's number. The presets are derived from 4g5.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        phase_rate_hz: float = 0.0,
        model: Literal['preset', 'custom'] | str | FritchmanModel = 'preset',
        position: Literal['right-wrist', 'right-upper-arm', 'head', 'right-ear', 'shoulder', 'chest', 'right-rib', 'left-waist', 'right-thigh', 'right-ankle'] | str = 'right-wrist',
        action: Literal['still', 'walking', 'up-down'] | str = 'walking',
        transitions: ArrayLike | None = None,
        mean_dwell_s: ArrayLike | None = None,
        threshold_db: float = -10.0,
        seed: int | None = None,
    ) -> None:
        """A flat gain that follows the five-state Fritchman model: above the threshold in S1 to S3, below it in S4 and S5.

        Every change of state is tagged `fritchman_state`, with the state's number. The presets are derived from 4g5.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            model: Model. A preset, or your own numbers. One of: preset, custom or a FritchmanModel. Default: preset.
                Live.
            position: Position. Of the receiver. One of: right-wrist, right-upper-arm, head, right-ear, shoulder, chest,
                right-rib, left-waist, right-thigh, right-ankle. Default: right-wrist. Live.
            action: Action. What the wearer does. One of: still, walking, up-down. Default: walking. Live.
            transitions: Transitions. The chance that a run in state i is followed by one in j. Default: None. Live.
            mean_dwell_s: Mean dwell times (s). For S1 to S5; 0 for a state that is never used. Default: None. Live.
            threshold_db: Threshold (dB). Between good and bad. Default: -10.0. Live.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        phase_rate_hz: float = ...,
        model: Literal['preset', 'custom'] | str | FritchmanModel = ...,
        position: Literal['right-wrist', 'right-upper-arm', 'head', 'right-ear', 'shoulder', 'chest', 'right-rib', 'left-waist', 'right-thigh', 'right-ankle'] | str = ...,
        action: Literal['still', 'walking', 'up-down'] | str = ...,
        transitions: ArrayLike | None = ...,
        mean_dwell_s: ArrayLike | None = ...,
        threshold_db: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            model: Model. A preset, or your own numbers. One of: preset, custom or a FritchmanModel. Default: preset.
                Live.
            position: Position. Of the receiver. One of: right-wrist, right-upper-arm, head, right-ear, shoulder, chest,
                right-rib, left-waist, right-thigh, right-ankle. Default: right-wrist. Live.
            action: Action. What the wearer does. One of: still, walking, up-down. Default: walking. Live.
            transitions: Transitions. The chance that a run in state i is followed by one in j. Default: None. Live.
            mean_dwell_s: Mean dwell times (s). For S1 to S5; 0 for a state that is never used. Default: None. Live.
            threshold_db: Threshold (dB). Between good and bad. Default: -10.0. Live.
        """

class PathLoss(_PathLoss):
    """A real gain from a path-loss law and its shadowing, the same on every antenna, and if asked the time of flight.

    The loss in force, shadowing included, is tagged `path_loss_db`: at each change, and regularly while it moves.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        model: Literal['implant-implant-deep', 'implant-implant-near', 'implant-surface-deep', 'implant-surface-near', 'implant-external-deep', 'implant-external-near', 'capsule-uwb', 'onbody-400m-hospital', 'onbody-400m-anechoic', 'onbody-600m-hospital', 'onbody-600m-anechoic', 'onbody-900m-hospital', 'onbody-900m-anechoic', 'onbody-2g4-hospital', 'onbody-2g4-anechoic', 'onbody-uwb-hospital', 'onbody-uwb-anechoic', 'onbody-900m-creeping', 'onbody-2g4-creeping', 'torso-around-uwb', 'torso-along-uwb', 'nicta-mean', '4a-body', '4a-body-front', '4a-body-side', '4a-body-back', 'onbody-13m5', 'onbody-13m5-against-air', 'onbody-900m-measured', 'onbody-2g4-measured', 'onbody-uwb-low-measured', 'onbody-uwb-high-measured', 'offbody-900m-los', 'offbody-900m-nlos', 'offbody-2g4-los', 'offbody-2g4-nlos', 'offbody-uwb-low-measured', 'offbody-uwb-high-measured', 'offbody-uwb-low-height', 'offbody-uwb-high-height', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'p1238', 'indoor-914', 'p1411-los', 'p1411-rooftop-urban', 'p1411-rooftop-suburban', 'p1411-canyon-uhf', 'p1411-canyon-shf', 'p1411-street-level', 'free-space', 'log-distance', 'none'] | str = 'onbody-2g4-hospital',
        distance_m: float | None = None,
        waypoints: ArrayLike | None = None,
        center_freq_hz: float | None = None,
        loss_at_ref_db: float | None = None,
        exponent: float | None = None,
        ref_distance_m: float | None = None,
        position: str | None = None,
        action: str | None = None,
        room: Literal['anechoic', 'office'] | str | None = None,
        antenna_gap_m: float | None = None,
        implant_depth_m: float | None = None,
        base_height_m: float | None = None,
        mobile_height_m: float | None = None,
        roof_height_m: float | None = None,
        built_length_m: float | None = None,
        building_spacing_m: float | None = None,
        street_width_m: float | None = None,
        side_street_width_m: float | None = None,
        street_angle_deg: float | None = None,
        corner_distance_m: float | None = None,
        corner_angle_deg: float | None = None,
        metropolitan: bool | None = None,
        clutter: Literal['suburban', 'urban', 'dense-urban', 'residential'] | str | None = None,
        location_percent: float | None = None,
        building: str | None = None,
        floors: int | None = None,
        floor_loss_db: float | None = None,
        soft_partitions: int | None = None,
        concrete_walls: int | None = None,
        shadowing: Literal['off', 'once', 'block', 'packet', 'time', 'distance'] | str = 'off',
        sigma_db: float | None = None,
        block_len: int = 65536,
        packet_tag: str = 'packet_len',
        decorrelation_s: float | None = None,
        decorrelation_m: float | None = None,
        speed_kmh: float = 0.0,
        gain_db: float = 0.0,
        remove_median_loss: bool = False,
        flight_time: bool = False,
        ramp_s: float = 0.01,
        tag_interval_s: float = 0.01,
        seed: int | None = None,
    ) -> None:
        """A real gain from a path-loss law and its shadowing, the same on every antenna, and if asked the time of flight.

        The loss in force, shadowing included, is tagged `path_loss_db`: at each change, and regularly while it moves.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            model: Law. The median loss. Default: onbody-2g4-hospital. Live.
            distance_m: Distance (m). A live change moves there in ramp_s. In GRC, None is one inside the law's range.
                Default: None. Live.
            waypoints: Waypoints [[s, m], ...]. Distance over the stream's time, in straight legs. Default: None. Live.
            center_freq_hz: Centre frequency (Hz). Of the signal. Default: None. Live.
            loss_at_ref_db: Loss at reference (dB). At the reference distance. Default: None. Live.
            exponent: Exponent. The loss rises by 10 times this per decade. Default: None. Live.
            ref_distance_m: Reference distance (m). Where loss_at_ref_db holds. Default: None. Live.
            position: Position. A link of the measured table. Default: None. Live.
            action: Action. A posture or movement of the measured table. Default: None. Live.
            room: Room. Where the link was measured. One of: anechoic, office. Default: None. Live.
            antenna_gap_m: Antenna gap (m). From the skin: 0, 0.005, or around the torso 0.01. Default: None. Live.
            implant_depth_m: Implant depth (m). Below the skin. Default: None. Live.
            base_height_m: Base height (m). hb. Default: None. Live.
            mobile_height_m: Mobile height (m). hm. Default: None. Live.
            roof_height_m: Roof height (m). hr. Default: None. Live.
            built_length_m: Built-up length (m). l: how much of the path buildings cover. Default: None. Live.
            building_spacing_m: Building separation (m). b. Default: None. Live.
            street_width_m: Street width (m). w, or w1 at the base. Default: None. Live.
            side_street_width_m: Side street width (m). w2, at the mobile. Default: None. Live.
            street_angle_deg: Street angle (deg). phi, against the direct path. Default: None. Live.
            corner_distance_m: Base to corner (m). x1. distance_m is then x2, from the corner on. Default: None. Live.
            corner_angle_deg: Corner angle (deg). alpha. Default: None. Live.
            metropolitan: Metropolitan centre. Otherwise a medium city or a suburban centre. Default: None. Live.
            clutter: Clutter. The kind of district. One of: suburban, urban, dense-urban, residential. Default: None.
                Live.
            location_percent: Locations (%). The loss is not exceeded at this share of places. Default: None. Live.
            building: Building. A building of the law's table, such as office. Default: None. Live.
            floors: Floors. Between the two ends. Default: None. Live.
            floor_loss_db: Floor loss (dB). Through all floors, in place of the table's. Default: None. Live.
            soft_partitions: Soft partitions. 1.4 dB each. Default: None. Live.
            concrete_walls: Concrete walls. 2.4 dB each. Default: None. Live.
            shadowing: Shadowing. Drawn once, per block or per packet, or correlated over time or distance. One of: off,
                once, block, packet, time, distance. Default: off.
            sigma_db: Shadowing deviation (dB). In place of the law's own. Default: None. Live.
            block_len: Block length (samples). Between draws. Default: 65536.
            packet_tag: Packet tag. The key that marks a packet's start. Default: packet_len.
            decorrelation_s: Decorrelation time (s). The correlation falls to 1/e over this. No source gives one.
                Default: None. Live.
            decorrelation_m: Decorrelation distance (m). The correlation falls to 1/e over this. No source gives one.
                Default: None.
            speed_kmh: Speed (km/h). Travel that adds to the changes of distance. Default: 0.0. Live.
            gain_db: Fixed gain (dB). Antenna gains, or a gain that keeps the level up. Default: 0.0. Live.
            remove_median_loss: Take the median loss out. Only the shadowing is left. Default: False. Live.
            flight_time: Time of flight. Distance also gives delay, carrier phase and Doppler. It adds 16 samples.
                Default: False.
            ramp_s: Ramp (s). How long a live change takes. Default: 0.01. Live.
            tag_interval_s: Tag interval (s). While the loss moves. Default: 0.01.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        model: Literal['implant-implant-deep', 'implant-implant-near', 'implant-surface-deep', 'implant-surface-near', 'implant-external-deep', 'implant-external-near', 'capsule-uwb', 'onbody-400m-hospital', 'onbody-400m-anechoic', 'onbody-600m-hospital', 'onbody-600m-anechoic', 'onbody-900m-hospital', 'onbody-900m-anechoic', 'onbody-2g4-hospital', 'onbody-2g4-anechoic', 'onbody-uwb-hospital', 'onbody-uwb-anechoic', 'onbody-900m-creeping', 'onbody-2g4-creeping', 'torso-around-uwb', 'torso-along-uwb', 'nicta-mean', '4a-body', '4a-body-front', '4a-body-side', '4a-body-back', 'onbody-13m5', 'onbody-13m5-against-air', 'onbody-900m-measured', 'onbody-2g4-measured', 'onbody-uwb-low-measured', 'onbody-uwb-high-measured', 'offbody-900m-los', 'offbody-900m-nlos', 'offbody-2g4-los', 'offbody-2g4-nlos', 'offbody-uwb-low-measured', 'offbody-uwb-high-measured', 'offbody-uwb-low-height', 'offbody-uwb-high-height', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'p1238', 'indoor-914', 'p1411-los', 'p1411-rooftop-urban', 'p1411-rooftop-suburban', 'p1411-canyon-uhf', 'p1411-canyon-shf', 'p1411-street-level', 'free-space', 'log-distance', 'none'] | str = ...,
        distance_m: float | None = ...,
        waypoints: ArrayLike | None = ...,
        center_freq_hz: float | None = ...,
        loss_at_ref_db: float | None = ...,
        exponent: float | None = ...,
        ref_distance_m: float | None = ...,
        position: str | None = ...,
        action: str | None = ...,
        room: Literal['anechoic', 'office'] | str | None = ...,
        antenna_gap_m: float | None = ...,
        implant_depth_m: float | None = ...,
        base_height_m: float | None = ...,
        mobile_height_m: float | None = ...,
        roof_height_m: float | None = ...,
        built_length_m: float | None = ...,
        building_spacing_m: float | None = ...,
        street_width_m: float | None = ...,
        side_street_width_m: float | None = ...,
        street_angle_deg: float | None = ...,
        corner_distance_m: float | None = ...,
        corner_angle_deg: float | None = ...,
        metropolitan: bool | None = ...,
        clutter: Literal['suburban', 'urban', 'dense-urban', 'residential'] | str | None = ...,
        location_percent: float | None = ...,
        building: str | None = ...,
        floors: int | None = ...,
        floor_loss_db: float | None = ...,
        soft_partitions: int | None = ...,
        concrete_walls: int | None = ...,
        sigma_db: float | None = ...,
        decorrelation_s: float | None = ...,
        speed_kmh: float = ...,
        gain_db: float = ...,
        remove_median_loss: bool = ...,
        ramp_s: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            model: Law. The median loss. Default: onbody-2g4-hospital. Live.
            distance_m: Distance (m). A live change moves there in ramp_s. In GRC, None is one inside the law's range.
                Default: None. Live.
            waypoints: Waypoints [[s, m], ...]. Distance over the stream's time, in straight legs. Default: None. Live.
            center_freq_hz: Centre frequency (Hz). Of the signal. Default: None. Live.
            loss_at_ref_db: Loss at reference (dB). At the reference distance. Default: None. Live.
            exponent: Exponent. The loss rises by 10 times this per decade. Default: None. Live.
            ref_distance_m: Reference distance (m). Where loss_at_ref_db holds. Default: None. Live.
            position: Position. A link of the measured table. Default: None. Live.
            action: Action. A posture or movement of the measured table. Default: None. Live.
            room: Room. Where the link was measured. One of: anechoic, office. Default: None. Live.
            antenna_gap_m: Antenna gap (m). From the skin: 0, 0.005, or around the torso 0.01. Default: None. Live.
            implant_depth_m: Implant depth (m). Below the skin. Default: None. Live.
            base_height_m: Base height (m). hb. Default: None. Live.
            mobile_height_m: Mobile height (m). hm. Default: None. Live.
            roof_height_m: Roof height (m). hr. Default: None. Live.
            built_length_m: Built-up length (m). l: how much of the path buildings cover. Default: None. Live.
            building_spacing_m: Building separation (m). b. Default: None. Live.
            street_width_m: Street width (m). w, or w1 at the base. Default: None. Live.
            side_street_width_m: Side street width (m). w2, at the mobile. Default: None. Live.
            street_angle_deg: Street angle (deg). phi, against the direct path. Default: None. Live.
            corner_distance_m: Base to corner (m). x1. distance_m is then x2, from the corner on. Default: None. Live.
            corner_angle_deg: Corner angle (deg). alpha. Default: None. Live.
            metropolitan: Metropolitan centre. Otherwise a medium city or a suburban centre. Default: None. Live.
            clutter: Clutter. The kind of district. One of: suburban, urban, dense-urban, residential. Default: None.
                Live.
            location_percent: Locations (%). The loss is not exceeded at this share of places. Default: None. Live.
            building: Building. A building of the law's table, such as office. Default: None. Live.
            floors: Floors. Between the two ends. Default: None. Live.
            floor_loss_db: Floor loss (dB). Through all floors, in place of the table's. Default: None. Live.
            soft_partitions: Soft partitions. 1.4 dB each. Default: None. Live.
            concrete_walls: Concrete walls. 2.4 dB each. Default: None. Live.
            sigma_db: Shadowing deviation (dB). In place of the law's own. Default: None. Live.
            decorrelation_s: Decorrelation time (s). The correlation falls to 1/e over this. No source gives one.
                Default: None. Live.
            speed_kmh: Speed (km/h). Travel that adds to the changes of distance. Default: 0.0. Live.
            gain_db: Fixed gain (dB). Antenna gains, or a gain that keeps the level up. Default: 0.0. Live.
            remove_median_loss: Take the median loss out. Only the shadowing is left. Default: False. Live.
            ramp_s: Ramp (s). How long a live change takes. Default: 0.01. Live.
        """

class Awgn(_Awgn):
    """White Gaussian noise, independent on each antenna. A sample of magnitude 1 is 0 dBFS.

    The noise follows the stated signal power, not that of the moment, so fades lower the SNR as on the air.
    """

    def __init__(
        self,
        *,
        noise_dbfs: float | None = -30.0,
        snr_db: float | None = None,
        ebn0_db: float | None = None,
        signal_dbfs: float = 0.0,
        measure_level: bool = False,
        bits_per_symbol: float = 1.0,
        samples_per_symbol: float = 1.0,
        real: bool = False,
        seed: int | None = None,
    ) -> None:
        """White Gaussian noise, independent on each antenna. A sample of magnitude 1 is 0 dBFS.

        The noise follows the stated signal power, not that of the moment, so fades lower the SNR as on the air.

        Args:
            noise_dbfs: Noise power (dBFS). Total complex power on each antenna; -inf is none. Default: -30.0. Live.
            snr_db: SNR (dB). Over the whole sampled band. Default: None. Live.
            ebn0_db: Eb/N0 (dB). Energy per information bit. Default: None. Live.
            signal_dbfs: Signal power (dBFS). The mean power that snr_db and ebn0_db refer to. Default: 0.0. Live.
            measure_level: Measure the level. Take signal_dbfs from the first call or recording that is not silent,
                leaving out the gaps between its bursts. Default: False. Live.
            bits_per_symbol: Bits per symbol. Information bits, for ebn0_db. Default: 1.0. Live.
            samples_per_symbol: Samples per symbol. For ebn0_db. Default: 1.0. Live.
            real: Real noise. Put all the power in the real part. Default: False.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        noise_dbfs: float | None = ...,
        snr_db: float | None = ...,
        ebn0_db: float | None = ...,
        signal_dbfs: float = ...,
        measure_level: bool = ...,
        bits_per_symbol: float = ...,
        samples_per_symbol: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            noise_dbfs: Noise power (dBFS). Total complex power on each antenna; -inf is none. Default: -30.0. Live.
            snr_db: SNR (dB). Over the whole sampled band. Default: None. Live.
            ebn0_db: Eb/N0 (dB). Energy per information bit. Default: None. Live.
            signal_dbfs: Signal power (dBFS). The mean power that snr_db and ebn0_db refer to. Default: 0.0. Live.
            measure_level: Measure the level. Take signal_dbfs from the first call or recording that is not silent,
                leaving out the gaps between its bursts. Default: False. Live.
            bits_per_symbol: Bits per symbol. Information bits, for ebn0_db. Default: 1.0. Live.
            samples_per_symbol: Samples per symbol. For ebn0_db. Default: 1.0. Live.
        """

class Scenario(_Scenario):
    """One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

    An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together. Each setting of
    the fading is passed on to it.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        name: Literal['s1-402m', 's1-402m-near', 's2-402m', 's2-402m-near', 's3-402m', 's3-402m-near', 's1-uwb', 's2.1-uwb', 's2.2-uwb', 's3-uwb', 's4-13m5', 's4-hbc', 's4-400m', 's4-600m', 's4-900m', 's4-900m-rician', 's4-2g4', 's4-2g4-rician', 's4-uwb', 's4-uwb-moving', 's5-13m5', 's5-hbc', 's5-400m', 's5-600m', 's5-900m', 's5-900m-rician', 's5-2g4', 's5-2g4-rician', 's5-uwb', 's5-uwb-moving', 's6-900m', 's6-2g4', 's6-uwb', 's7-900m', 's7-2g4', 's7-uwb', '4a-body-front', '4a-body-side', '4a-body-back', 's8-engine-los', 's8-engine-nlos', 's8-cabin-los', 's8-cabin-nlos', 's8-bus-los', 's8-bus-nlos', 's8-bus-body', 's10-los', 's10-nlos', 's10-farm', 's13-uwb', 's13-farm', 's14-uwb', 's8-cabin-engine-uwb', 's9-uwb', 's11-uwb', 's12-uwb', 's8-2g4', 's9-2g4', 's10-2g4', 's11-2g4', 's12-2g4', 's13-2g4', 's14-2g4', 'tg8-outdoor-los-900m', 'tg8-outdoor-los-2g4', 'tg8-outdoor-los-5g', 'tg8-outdoor-urban-900m', 'tg8-outdoor-urban-2g4', 'tg8-outdoor-suburban-900m', 'tg8-outdoor-suburban-2g4', 'tg8-outdoor-suburban-5g', 'tg8-outdoor-corner-900m', 'tg8-outdoor-corner-2g4', 'tg8-outdoor-corner-5g', 'tg8-outdoor-street-900m', 'tg8-outdoor-street-2g4', 'tg8-indoor-900m', 'tg8-indoor-2g4', 'tg8-indoor-5g', 'tg8-residential-los-uwb', 'tg8-residential-nlos-uwb', 'tg8-office-los-uwb', 'tg8-office-nlos-uwb', 'tg8-outdoor-los-uwb', 'tg8-outdoor-nlos-uwb', 'custom'] | str = 's4-2g4',
        num_tx: int | None = None,
        num_rx: int | None = None,
        center_freq_hz: float | None = None,
        loss_at_ref_db: float | None = None,
        exponent: float | None = None,
        ref_distance_m: float | None = None,
        position: str | None = None,
        action: str | None = None,
        room: Literal['anechoic', 'office'] | str | None = None,
        antenna_gap_m: float | None = None,
        implant_depth_m: float | None = None,
        base_height_m: float | None = None,
        mobile_height_m: float | None = None,
        roof_height_m: float | None = None,
        built_length_m: float | None = None,
        building_spacing_m: float | None = None,
        street_width_m: float | None = None,
        side_street_width_m: float | None = None,
        street_angle_deg: float | None = None,
        corner_distance_m: float | None = None,
        corner_angle_deg: float | None = None,
        metropolitan: bool | None = None,
        clutter: Literal['suburban', 'urban', 'dense-urban', 'residential'] | str | None = None,
        location_percent: float | None = None,
        building: str | None = None,
        floors: int | None = None,
        floor_loss_db: float | None = None,
        soft_partitions: int | None = None,
        concrete_walls: int | None = None,
        distance_m: float | None = None,
        waypoints: ArrayLike | None = None,
        tx_power_dbm: float = 0.0,
        input_dbfs: float = 0.0,
        measure_level: bool = False,
        noise_figure_db: float = 10.0,
        shadowing: Literal['off', 'once', 'block', 'packet', 'time', 'distance'] | str | None = None,
        remove_median_loss: bool = False,
        makeup_gain_db: float = 0.0,
        speed_kmh: float | None = None,
        tx_gain_dbi: float = 0.0,
        rx_gain_dbi: float = 0.0,
        temperature_k: float = 290.0,
        noise: bool = True,
        loss_model: Literal['implant-implant-deep', 'implant-implant-near', 'implant-surface-deep', 'implant-surface-near', 'implant-external-deep', 'implant-external-near', 'capsule-uwb', 'onbody-400m-hospital', 'onbody-400m-anechoic', 'onbody-600m-hospital', 'onbody-600m-anechoic', 'onbody-900m-hospital', 'onbody-900m-anechoic', 'onbody-2g4-hospital', 'onbody-2g4-anechoic', 'onbody-uwb-hospital', 'onbody-uwb-anechoic', 'onbody-900m-creeping', 'onbody-2g4-creeping', 'torso-around-uwb', 'torso-along-uwb', 'nicta-mean', '4a-body', '4a-body-front', '4a-body-side', '4a-body-back', 'onbody-13m5', 'onbody-13m5-against-air', 'onbody-900m-measured', 'onbody-2g4-measured', 'onbody-uwb-low-measured', 'onbody-uwb-high-measured', 'offbody-900m-los', 'offbody-900m-nlos', 'offbody-2g4-los', 'offbody-2g4-nlos', 'offbody-uwb-low-measured', 'offbody-uwb-high-measured', 'offbody-uwb-low-height', 'offbody-uwb-high-height', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'p1238', 'indoor-914', 'p1411-los', 'p1411-rooftop-urban', 'p1411-rooftop-suburban', 'p1411-canyon-uhf', 'p1411-canyon-shf', 'p1411-street-level', 'free-space', 'log-distance', 'none'] | str | None = None,
        fading: Literal['none', 'flat', 'itu-office-a', 'itu-office-b', 'itu-pedestrian-a', 'itu-pedestrian-b', 'itu-vehicular-a', 'itu-vehicular-b', 'epa', 'epa-tg8', 'eva', 'etu', 'bran-a', 'bran-b', 'bran-c', 'bran-d', 'bran-e', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdla30', 'tdlb100', 'tdlc300', 'tdld30', 'tdlc60', 'tdla10', 'tdld10', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'ban-cm3', 'ban-cm4-0', 'ban-cm4-90', 'ban-cm4-180', 'ban-cm4-270', '4a-body-front', '4a-body-side', '4a-body-back', '3a-cm1', '3a-cm2', '3a-cm3', '3a-cm4', 'nicta', '4g5', 'rician-900m', 'rician-2g4', 'hbc'] | str | None = None,
        sigma_db: float | None = None,
        packet_tag: str = 'packet_len',
        decorrelation_s: float | None = None,
        decorrelation_m: float | None = None,
        ramp_s: float = 0.01,
        flight_time: bool = False,
        doppler_hz: float | None = None,
        block_len: int | None = 65536,
        variant: Literal['report', 'listing'] | str = 'report',
        hrp_channel: int | None = None,
        redraw_tag: str | None = None,
        normalize: Literal['standard', 'rays', 'taps'] | str | bool | None = None,
        antenna_exponent: float = 1.0,
        ground_db: float | None = None,
        last_path_threshold: float | None = None,
        amplitudes_fade: bool = False,
        delay_spread_s: float | None = None,
        k_factors: ArrayLike | None = None,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str | None = None,
        los_doppler_hz: float | None = None,
        los_phase_deg: float = 0.0,
        correlation: Literal['low', 'medium', 'high', 'medium-a', 'cross-medium', 'cross-high'] | str = 'low',
        tx_correlation: ArrayLike | None = None,
        rx_correlation: ArrayLike | None = None,
        steering_deg: float = 0.0,
        steering_rate_hz: float = 0.0,
        precoder: ArrayLike | None = None,
        normalize_outputs: bool = False,
        keep_filter_delay: bool = False,
        threads: int = 1,
        distribution: Literal['normal', 'log-normal', 'weibull'] | str | None = None,
        random_offsets: bool | None = None,
        phase_rate_hz: float = 0.0,
        seed: int | None = None,
    ) -> None:
        """One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

        An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together. Each setting of
        the fading is passed on to it.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            name: Scenario. `wbanchan list scenarios` says what each is made of. Default: s4-2g4.
            num_tx: Transmit antennas. Of tapped-delay-line or UWB fading. Default: None.
            num_rx: Receive antennas. Of tapped-delay-line or UWB fading. Default: None.
            center_freq_hz: Centre frequency (Hz). Of the signal. Default: None. Live.
            loss_at_ref_db: Loss at reference (dB). At the reference distance. Default: None. Live.
            exponent: Exponent. The loss rises by 10 times this per decade. Default: None. Live.
            ref_distance_m: Reference distance (m). Where loss_at_ref_db holds. Default: None. Live.
            position: Position. A link of the measured table. Default: None. Live.
            action: Action. A posture or movement of the measured table. Default: None. Live.
            room: Room. Where the link was measured. One of: anechoic, office. Default: None. Live.
            antenna_gap_m: Antenna gap (m). From the skin: 0, 0.005, or around the torso 0.01. Default: None. Live.
            implant_depth_m: Implant depth (m). Below the skin. Default: None. Live.
            base_height_m: Base height (m). hb. Default: None. Live.
            mobile_height_m: Mobile height (m). hm. Default: None. Live.
            roof_height_m: Roof height (m). hr. Default: None. Live.
            built_length_m: Built-up length (m). l: how much of the path buildings cover. Default: None. Live.
            building_spacing_m: Building separation (m). b. Default: None. Live.
            street_width_m: Street width (m). w, or w1 at the base. Default: None. Live.
            side_street_width_m: Side street width (m). w2, at the mobile. Default: None. Live.
            street_angle_deg: Street angle (deg). phi, against the direct path. Default: None. Live.
            corner_distance_m: Base to corner (m). x1. distance_m is then x2, from the corner on. Default: None. Live.
            corner_angle_deg: Corner angle (deg). alpha. Default: None. Live.
            metropolitan: Metropolitan centre. Otherwise a medium city or a suburban centre. Default: None. Live.
            clutter: Clutter. The kind of district. One of: suburban, urban, dense-urban, residential. Default: None.
                Live.
            location_percent: Locations (%). The loss is not exceeded at this share of places. Default: None. Live.
            building: Building. A building of the law's table, such as office. Default: None. Live.
            floors: Floors. Between the two ends. Default: None. Live.
            floor_loss_db: Floor loss (dB). Through all floors, in place of the table's. Default: None. Live.
            soft_partitions: Soft partitions. 1.4 dB each. Default: None. Live.
            concrete_walls: Concrete walls. 2.4 dB each. Default: None. Live.
            distance_m: Distance (m). A live change moves there in ramp_s. In GRC, None is one inside the law's range.
                Default: None. Live.
            waypoints: Waypoints [[s, m], ...]. Distance over the stream's time, in straight legs. Default: None. Live.
            tx_power_dbm: Transmit power (dBm). It sets the SNR, not the signal's level. Default: 0.0. Live.
            input_dbfs: Input level (dBFS). The input's mean power while it sends. Default: 0.0. Live.
            measure_level: Measure the level. Take input_dbfs from the first call or recording that is not silent,
                leaving out the gaps between its bursts. Default: False. Live.
            noise_figure_db: Noise figure (dB). The default is assumed. Default: 10.0. Live.
            shadowing: Shadowing. By default once, if the law has a deviation. packet redraws UWB rays too. One of: off,
                once, block, packet, time, distance. Default: None.
            remove_median_loss: Take the median loss out. Keeps the output near the input's level; the SNR stays right.
                Default: False. Live.
            makeup_gain_db: Make-up gain (dB). A fixed gain after the noise. Default: 0.0. Live.
            speed_kmh: Speed (km/h). It gives the Doppler. By default 3, assumed; UWB rays then stand still. Default:
                None. Live.
            tx_gain_dbi: Transmit antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
            rx_gain_dbi: Receive antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
            temperature_k: Temperature (K). Of the thermal noise. Default: 290.0. Live.
            noise: Add noise. Turn it off where a receiver adds its own. Default: True.
            loss_model: Loss law. In place of the scenario's own. Default: None.
            fading: Fading. In place of the scenario's own. Default: None.
            sigma_db: Shadowing deviation (dB). In place of the law's own. Default: None. Live.
            packet_tag: Packet tag. The key that marks a packet's start. Default: packet_len.
            decorrelation_s: Decorrelation time (s). The correlation falls to 1/e over this. No source gives one.
                Default: None. Live.
            decorrelation_m: Decorrelation distance (m). The correlation falls to 1/e over this. No source gives one.
                Default: None.
            ramp_s: Ramp (s). How long a live change takes. Default: 0.01. Live.
            flight_time: Time of flight. Distance also gives delay, carrier phase and Doppler. It adds 16 samples.
                Default: False.
            doppler_hz: Maximum Doppler (Hz). In place of that from the speed or the action. Default: None. Live.
            block_len: Samples a block. Between draws of UWB rays, and of block shadowing. 0 or None keeps the rays.
                Default: 65536. Live.
            variant: Variant. The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8
                and 6ma prescribe. One of: report, listing. Default: report. Live.
            hrp_channel: HRP channel. The centre frequency, by its number. Default: None. Live.
            redraw_tag: Redraw on tag. A tag key such as packet_len: one realisation a packet, in place of block_len.
                Default: None.
            normalize: Unit energy. Of UWB realisations. Any but standard also gives 4g5 unit mean power, and true
                stands for rays. One of: standard, rays, taps. Default: None. Live.
            antenna_exponent: Antenna tilt exponent. Added to kappa in the report variant: 1 is a constant gain.
                Default: 1.0. Live.
            ground_db: Ground reflection (dB). Its level against the wave around the body. None leaves it out. Default:
                None. Live.
            last_path_threshold: Last path threshold. A cluster ends where its mean power falls to this share, such as
                0.005. Default: None. Live.
            amplitudes_fade: Rays fade in time. With Doppler, each ray's amplitude moves through its Nakagami law too.
                Default: False. Live.
            delay_spread_s: Rms delay spread (s). Scales the profiles tdl-a to tdl-e. Default: None. Live.
            k_factors: Rice K factors (linear). For the first paths, in place of the profile's own. Default: None. Live.
            doppler_spectrum: Doppler spectrum. In place of the profile's own. The Gaussian's deviation is the maximum
                Doppler over the root of 2. One of: jakes, flat, gaussian. Default: None. Live.
            los_doppler_hz: Direct ray Doppler (Hz). By default 0, or 0.7 of the maximum in tdl-d and tdl-e. Default:
                None. Live.
            los_phase_deg: Direct ray phase (deg). At sample 0. Default: 0.0. Live.
            correlation: Antenna correlation. Kronecker model; low is uncorrelated. One of: low, medium, high, medium-a,
                cross-medium, cross-high. Default: low. Live.
            tx_correlation: Transmit correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            rx_correlation: Receive correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            steering_deg: Steering phase (deg). y = H D W x, where D turns transmit antenna k by k times this. Default:
                0.0. Live.
            steering_rate_hz: Steering rotation (Hz). Turns of the steering phase a second. Default: 0.0. Live.
            precoder: Precoder W. Applied to the inputs before steering. Default: None. Live.
            normalize_outputs: Divide by root of outputs. As the 802.15.8 listings and MATLAB do. Default: False.
            keep_filter_delay: Keep filter delay. Delay a flat profile by 16 samples, so it can change to any other.
                Default: False.
            threads: Threads. Cores to share a long call between. The output is the same. Default: 1.
            distribution: Distribution. In place of the best fit. One of: normal, log-normal, weibull. Default: None.
                Live.
            random_offsets: Random offsets. Once for the seed: the Rician K's deviation and delay spread, by default; or
                hbc's 5 dB and 10 degrees. Default: None.
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        center_freq_hz: float | None = ...,
        loss_at_ref_db: float | None = ...,
        exponent: float | None = ...,
        ref_distance_m: float | None = ...,
        position: str | None = ...,
        action: str | None = ...,
        room: Literal['anechoic', 'office'] | str | None = ...,
        antenna_gap_m: float | None = ...,
        implant_depth_m: float | None = ...,
        base_height_m: float | None = ...,
        mobile_height_m: float | None = ...,
        roof_height_m: float | None = ...,
        built_length_m: float | None = ...,
        building_spacing_m: float | None = ...,
        street_width_m: float | None = ...,
        side_street_width_m: float | None = ...,
        street_angle_deg: float | None = ...,
        corner_distance_m: float | None = ...,
        corner_angle_deg: float | None = ...,
        metropolitan: bool | None = ...,
        clutter: Literal['suburban', 'urban', 'dense-urban', 'residential'] | str | None = ...,
        location_percent: float | None = ...,
        building: str | None = ...,
        floors: int | None = ...,
        floor_loss_db: float | None = ...,
        soft_partitions: int | None = ...,
        concrete_walls: int | None = ...,
        distance_m: float | None = ...,
        waypoints: ArrayLike | None = ...,
        tx_power_dbm: float = ...,
        input_dbfs: float = ...,
        measure_level: bool = ...,
        noise_figure_db: float = ...,
        remove_median_loss: bool = ...,
        makeup_gain_db: float = ...,
        speed_kmh: float | None = ...,
        tx_gain_dbi: float = ...,
        rx_gain_dbi: float = ...,
        temperature_k: float = ...,
        sigma_db: float | None = ...,
        decorrelation_s: float | None = ...,
        ramp_s: float = ...,
        doppler_hz: float | None = ...,
        block_len: int | None = ...,
        variant: Literal['report', 'listing'] | str = ...,
        hrp_channel: int | None = ...,
        normalize: Literal['standard', 'rays', 'taps'] | str | bool | None = ...,
        antenna_exponent: float = ...,
        ground_db: float | None = ...,
        last_path_threshold: float | None = ...,
        amplitudes_fade: bool = ...,
        delay_spread_s: float | None = ...,
        k_factors: ArrayLike | None = ...,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str | None = ...,
        los_doppler_hz: float | None = ...,
        los_phase_deg: float = ...,
        correlation: Literal['low', 'medium', 'high', 'medium-a', 'cross-medium', 'cross-high'] | str = ...,
        tx_correlation: ArrayLike | None = ...,
        rx_correlation: ArrayLike | None = ...,
        steering_deg: float = ...,
        steering_rate_hz: float = ...,
        precoder: ArrayLike | None = ...,
        distribution: Literal['normal', 'log-normal', 'weibull'] | str | None = ...,
        phase_rate_hz: float = ...,
        redraw: bool = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            center_freq_hz: Centre frequency (Hz). Of the signal. Default: None. Live.
            loss_at_ref_db: Loss at reference (dB). At the reference distance. Default: None. Live.
            exponent: Exponent. The loss rises by 10 times this per decade. Default: None. Live.
            ref_distance_m: Reference distance (m). Where loss_at_ref_db holds. Default: None. Live.
            position: Position. A link of the measured table. Default: None. Live.
            action: Action. A posture or movement of the measured table. Default: None. Live.
            room: Room. Where the link was measured. One of: anechoic, office. Default: None. Live.
            antenna_gap_m: Antenna gap (m). From the skin: 0, 0.005, or around the torso 0.01. Default: None. Live.
            implant_depth_m: Implant depth (m). Below the skin. Default: None. Live.
            base_height_m: Base height (m). hb. Default: None. Live.
            mobile_height_m: Mobile height (m). hm. Default: None. Live.
            roof_height_m: Roof height (m). hr. Default: None. Live.
            built_length_m: Built-up length (m). l: how much of the path buildings cover. Default: None. Live.
            building_spacing_m: Building separation (m). b. Default: None. Live.
            street_width_m: Street width (m). w, or w1 at the base. Default: None. Live.
            side_street_width_m: Side street width (m). w2, at the mobile. Default: None. Live.
            street_angle_deg: Street angle (deg). phi, against the direct path. Default: None. Live.
            corner_distance_m: Base to corner (m). x1. distance_m is then x2, from the corner on. Default: None. Live.
            corner_angle_deg: Corner angle (deg). alpha. Default: None. Live.
            metropolitan: Metropolitan centre. Otherwise a medium city or a suburban centre. Default: None. Live.
            clutter: Clutter. The kind of district. One of: suburban, urban, dense-urban, residential. Default: None.
                Live.
            location_percent: Locations (%). The loss is not exceeded at this share of places. Default: None. Live.
            building: Building. A building of the law's table, such as office. Default: None. Live.
            floors: Floors. Between the two ends. Default: None. Live.
            floor_loss_db: Floor loss (dB). Through all floors, in place of the table's. Default: None. Live.
            soft_partitions: Soft partitions. 1.4 dB each. Default: None. Live.
            concrete_walls: Concrete walls. 2.4 dB each. Default: None. Live.
            distance_m: Distance (m). A live change moves there in ramp_s. In GRC, None is one inside the law's range.
                Default: None. Live.
            waypoints: Waypoints [[s, m], ...]. Distance over the stream's time, in straight legs. Default: None. Live.
            tx_power_dbm: Transmit power (dBm). It sets the SNR, not the signal's level. Default: 0.0. Live.
            input_dbfs: Input level (dBFS). The input's mean power while it sends. Default: 0.0. Live.
            measure_level: Measure the level. Take input_dbfs from the first call or recording that is not silent,
                leaving out the gaps between its bursts. Default: False. Live.
            noise_figure_db: Noise figure (dB). The default is assumed. Default: 10.0. Live.
            remove_median_loss: Take the median loss out. Keeps the output near the input's level; the SNR stays right.
                Default: False. Live.
            makeup_gain_db: Make-up gain (dB). A fixed gain after the noise. Default: 0.0. Live.
            speed_kmh: Speed (km/h). It gives the Doppler. By default 3, assumed; UWB rays then stand still. Default:
                None. Live.
            tx_gain_dbi: Transmit antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
            rx_gain_dbi: Receive antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
            temperature_k: Temperature (K). Of the thermal noise. Default: 290.0. Live.
            sigma_db: Shadowing deviation (dB). In place of the law's own. Default: None. Live.
            decorrelation_s: Decorrelation time (s). The correlation falls to 1/e over this. No source gives one.
                Default: None. Live.
            ramp_s: Ramp (s). How long a live change takes. Default: 0.01. Live.
            doppler_hz: Maximum Doppler (Hz). In place of that from the speed or the action. Default: None. Live.
            block_len: Samples a block. Between draws of UWB rays, and of block shadowing. 0 or None keeps the rays.
                Default: 65536. Live.
            variant: Variant. The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8
                and 6ma prescribe. One of: report, listing. Default: report. Live.
            hrp_channel: HRP channel. The centre frequency, by its number. Default: None. Live.
            normalize: Unit energy. Of UWB realisations. Any but standard also gives 4g5 unit mean power, and true
                stands for rays. One of: standard, rays, taps. Default: None. Live.
            antenna_exponent: Antenna tilt exponent. Added to kappa in the report variant: 1 is a constant gain.
                Default: 1.0. Live.
            ground_db: Ground reflection (dB). Its level against the wave around the body. None leaves it out. Default:
                None. Live.
            last_path_threshold: Last path threshold. A cluster ends where its mean power falls to this share, such as
                0.005. Default: None. Live.
            amplitudes_fade: Rays fade in time. With Doppler, each ray's amplitude moves through its Nakagami law too.
                Default: False. Live.
            delay_spread_s: Rms delay spread (s). Scales the profiles tdl-a to tdl-e. Default: None. Live.
            k_factors: Rice K factors (linear). For the first paths, in place of the profile's own. Default: None. Live.
            doppler_spectrum: Doppler spectrum. In place of the profile's own. The Gaussian's deviation is the maximum
                Doppler over the root of 2. One of: jakes, flat, gaussian. Default: None. Live.
            los_doppler_hz: Direct ray Doppler (Hz). By default 0, or 0.7 of the maximum in tdl-d and tdl-e. Default:
                None. Live.
            los_phase_deg: Direct ray phase (deg). At sample 0. Default: 0.0. Live.
            correlation: Antenna correlation. Kronecker model; low is uncorrelated. One of: low, medium, high, medium-a,
                cross-medium, cross-high. Default: low. Live.
            tx_correlation: Transmit correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            rx_correlation: Receive correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
            steering_deg: Steering phase (deg). y = H D W x, where D turns transmit antenna k by k times this. Default:
                0.0. Live.
            steering_rate_hz: Steering rotation (Hz). Turns of the steering phase a second. Default: 0.0. Live.
            precoder: Precoder W. Applied to the inputs before steering. Default: None. Live.
            distribution: Distribution. In place of the best fit. One of: normal, log-normal, weibull. Default: None.
                Live.
            phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
                Default: 0.0. Live.
            redraw: Redraw. Acts once. Default: False. Live.
        """

class PathChannel(_PathChannel):
    """Paths whose delays and gains move continuously: a table, or one of 3GPP's dynamic cases.

    y(t) = sum over paths of gain(t) exp(-j 2 pi fc delay(t)) x(t - delay(t)). The carrier's phase and the stretch of
    time both follow from the delay, so Doppler is right across a wide band.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        num_tx: int | None = None,
        num_rx: int | None = None,
        paths: Literal['hst-bs1', 'hst-bs3', 'hst-bs1-500a', 'hst-bs1-500b', 'hst-bs3-500a', 'hst-bs3-500b', 'hst-ue', 'hst-ue-1000', 'hst-ue-972', 'hst-ue-1667', 'hst-sfn', 'hst-sfn-1667', 'hst-sfn-lte', 'hst-dps', 'hst-dps-1667', 'moving-umts', 'moving-lte-1', 'moving-lte-2', 'moving-nr-x15', 'moving-nr-x30', 'moving-nr-y15', 'moving-nr-y30', 'moving-nr-z15', 'moving-nr-z30', 'birth-death'] | str | PathTable | dict[str, Any] = 'hst-bs1',
        center_freq_hz: float | None = None,
        at_end: Literal['hold', 'loop', 'silence'] | str = 'hold',
        time_from: Literal['stream', 'change'] | str = 'stream',
        doppler_hz: float | None = None,
        k_factors: ArrayLike | None = None,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str = 'jakes',
        ramp_s: float = 0.001,
        max_delay_s: float | None = None,
        seed: int | None = None,
    ) -> None:
        """Paths whose delays and gains move continuously: a table, or one of 3GPP's dynamic cases.

        y(t) = sum over paths of gain(t) exp(-j 2 pi fc delay(t)) x(t - delay(t)). The carrier's phase and the stretch of
        time both follow from the delay, so Doppler is right across a wide band.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            num_tx: Transmit antennas. By default the table's. A table of one link serves all, and a named case has
                3GPP's static matrix. Default: None.
            num_rx: Receive antennas. By default the table's. A table of one link serves all, and a named case has
                3GPP's static matrix. Default: None.
            paths: Paths. A named case, which repeats, or a table. Default: hst-bs1. Live.
            center_freq_hz: Carrier (Hz). Turns delays into phases; 0 leaves them out. By default the table's. Default:
                None. Live.
            at_end: After a table's end. Held delays have no Doppler, but for dopplers_hz. One of: hold, loop, silence.
                Default: hold. Live.
            time_from: A table's time runs from. Sample 0, or the live change that gave it. One of: stream, change.
                Default: stream. Live.
            doppler_hz: Fading Doppler (Hz). Each path of each link also fades. By default as the case says. Default:
                None. Live.
            k_factors: Rice K factors (linear). Of the fading, for the first paths. Default: None. Live.
            doppler_spectrum: Doppler spectrum. Of the fading. One of: jakes, flat, gaussian. Default: jakes. Live.
            ramp_s: Ramp (s). A live change fades over in this time. Default: 0.001. Live.
            max_delay_s: Longest delay to come (s). Keeps this much input for a later table. Default: None.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        paths: Literal['hst-bs1', 'hst-bs3', 'hst-bs1-500a', 'hst-bs1-500b', 'hst-bs3-500a', 'hst-bs3-500b', 'hst-ue', 'hst-ue-1000', 'hst-ue-972', 'hst-ue-1667', 'hst-sfn', 'hst-sfn-1667', 'hst-sfn-lte', 'hst-dps', 'hst-dps-1667', 'moving-umts', 'moving-lte-1', 'moving-lte-2', 'moving-nr-x15', 'moving-nr-x30', 'moving-nr-y15', 'moving-nr-y30', 'moving-nr-z15', 'moving-nr-z30', 'birth-death'] | str | PathTable | dict[str, Any] = ...,
        center_freq_hz: float | None = ...,
        at_end: Literal['hold', 'loop', 'silence'] | str = ...,
        time_from: Literal['stream', 'change'] | str = ...,
        doppler_hz: float | None = ...,
        k_factors: ArrayLike | None = ...,
        doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str = ...,
        ramp_s: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            paths: Paths. A named case, which repeats, or a table. Default: hst-bs1. Live.
            center_freq_hz: Carrier (Hz). Turns delays into phases; 0 leaves them out. By default the table's. Default:
                None. Live.
            at_end: After a table's end. Held delays have no Doppler, but for dopplers_hz. One of: hold, loop, silence.
                Default: hold. Live.
            time_from: A table's time runs from. Sample 0, or the live change that gave it. One of: stream, change.
                Default: stream. Live.
            doppler_hz: Fading Doppler (Hz). Each path of each link also fades. By default as the case says. Default:
                None. Live.
            k_factors: Rice K factors (linear). Of the fading, for the first paths. Default: None. Live.
            doppler_spectrum: Doppler spectrum. Of the fading. One of: jakes, flat, gaussian. Default: jakes. Live.
            ramp_s: Ramp (s). A live change fades over in this time. Default: 0.001. Live.
        """

class Oscillator(_Oscillator):
    """One crystal's error in ppm, which moves the carrier and the sample clock together; a plain offset; phase noise.

    As many samples come out as go in, so the clock's error is a delay that creeps through a window around
    delay_samples. At an edge it slips back to the middle, and the tag `clock_slip` says how many samples were repeated
    (above 0) or left out (below 0). Bursts never slip.
    """

    def __init__(
        self,
        *,
        sample_rate: float,
        center_freq_hz: float | None = None,
        ppm: float | None = None,
        side: Literal['tx', 'rx'] | str = 'tx',
        drift_ppm_per_s: float = 0.0,
        offset_hz: float = 0.0,
        drift_hz_per_s: float = 0.0,
        phase_noise: Literal['off', 'tgn', '3gpp-30g', '3gpp-60g', 'tr38803', '80211ad', 'custom'] | str | ArrayLike | None = 'off',
        phase_noise_points: ArrayLike | None = None,
        phase_noise_db: float = 0.0,
        window_samples: int | None = None,
        seed: int | None = None,
    ) -> None:
        """One crystal's error in ppm, which moves the carrier and the sample clock together; a plain offset; phase noise.

        As many samples come out as go in, so the clock's error is a delay that creeps through a window around
        delay_samples. At an edge it slips back to the middle, and the tag `clock_slip` says how many samples were repeated
        (above 0) or left out (below 0). Bursts never slip.

        Args:
            sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
            center_freq_hz: Carrier (Hz). Needed with ppm; 0 moves the sample clock alone. Default: None. Live.
            ppm: Crystal error (ppm). Above 0 it runs fast. None leaves the clock out, and its delay with it. Default:
                None. Live.
            side: Side. A fast transmitter raises the frequencies, and a fast receiver lowers them. One of: tx, rx.
                Default: tx.
            drift_ppm_per_s: Crystal drift (ppm/s). The error stops at 1000 ppm. Default: 0.0. Live.
            offset_hz: Offset (Hz). Shifts the signal up, on either side. Default: 0.0. Live.
            drift_hz_per_s: Offset drift (Hz/s). Of offset_hz. Default: 0.0. Live.
            phase_noise: Phase noise. All but tgn scale with the carrier. One of: off, tgn, 3gpp-30g, 3gpp-60g, tr38803,
                80211ad, custom. Default: off. Live.
            phase_noise_points: Mask [[Hz, dBc/Hz], ...]. Straight lines on log scales, and level beyond both ends.
                Default: None. Live.
            phase_noise_db: Raise the mask (dB). Added to its level. Default: 0.0. Live.
            window_samples: Window (samples). How far the delay may creep each way; it adds as much to delay_samples. By
                default 20 s at ppm, or at 10 ppm. Default: None.
            seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
        """

    def update(  # type: ignore[override]
        self,
        *,
        center_freq_hz: float | None = ...,
        ppm: float | None = ...,
        drift_ppm_per_s: float = ...,
        offset_hz: float = ...,
        drift_hz_per_s: float = ...,
        phase_noise: Literal['off', 'tgn', '3gpp-30g', '3gpp-60g', 'tr38803', '80211ad', 'custom'] | str | ArrayLike | None = ...,
        phase_noise_points: ArrayLike | None = ...,
        phase_noise_db: float = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            center_freq_hz: Carrier (Hz). Needed with ppm; 0 moves the sample clock alone. Default: None. Live.
            ppm: Crystal error (ppm). Above 0 it runs fast. None leaves the clock out, and its delay with it. Default:
                None. Live.
            drift_ppm_per_s: Crystal drift (ppm/s). The error stops at 1000 ppm. Default: 0.0. Live.
            offset_hz: Offset (Hz). Shifts the signal up, on either side. Default: 0.0. Live.
            drift_hz_per_s: Offset drift (Hz/s). Of offset_hz. Default: 0.0. Live.
            phase_noise: Phase noise. All but tgn scale with the carrier. One of: off, tgn, 3gpp-30g, 3gpp-60g, tr38803,
                80211ad, custom. Default: off. Live.
            phase_noise_points: Mask [[Hz, dBc/Hz], ...]. Straight lines on log scales, and level beyond both ends.
                Default: None. Live.
            phase_noise_db: Raise the mask (dB). Added to its level. Default: 0.0. Live.
        """

class FrontEnd(_FrontEnd):
    """IQ imbalance, DC, an amplifier that compresses, and a converter's bits and clipping. Each is off by default.

    A transmitter applies IQ imbalance, DC and the amplifier in that order, and a receiver the amplifier first. The
    converter comes last. The impulse response is the gain that a weak signal meets, without its image.
    """

    def __init__(
        self,
        *,
        side: Literal['tx', 'rx'] | str = 'tx',
        iq_gain_db: float = 0.0,
        iq_phase_deg: float = 0.0,
        dc_offset: ArrayLike | None = None,
        amplifier: Literal['off', 'rapp', 'saleh'] | str | None = 'off',
        saturation_dbfs: float = 8.0,
        smoothness: float = 3.0,
        saleh_coefficients: ArrayLike | None = None,
        second_order: ArrayLike | None = None,
        third_order: ArrayLike | None = None,
        adc_bits: int | None = None,
        full_scale: float | None = None,
        seed: int | None = 0,
    ) -> None:
        """IQ imbalance, DC, an amplifier that compresses, and a converter's bits and clipping. Each is off by default.

        A transmitter applies IQ imbalance, DC and the amplifier in that order, and a receiver the amplifier first. The
        converter comes last. The impulse response is the gain that a weak signal meets, without its image.

        Args:
            side: Side. It sets the order of the parts, and the form of the IQ imbalance. One of: tx, rx. Default: tx.
            iq_gain_db: IQ gain (dB). Of I against Q. Default: 0.0. Live.
            iq_phase_deg: IQ phase (deg). The error of I's axis. Default: 0.0. Live.
            dc_offset: DC offset. Added to each sample, as 0.01+0.02j. Default: None. Live.
            amplifier: Amplifier. Rapp has a gain of 1 for weak signals, and Saleh of 2.16. One of: off, rapp, saleh.
                Default: off. Live.
            saturation_dbfs: Saturation (dBFS). The input level that the law counts from. The default is 8 dB of back-
                off for unit power. Default: 8.0. Live.
            smoothness: Rapp's p. A larger one is a sharper knee. Default: 3.0. Live.
            saleh_coefficients: Saleh's coefficients. Alpha and beta of gain, then of phase. By default 2.1587, 1.1517,
                4.0033, 9.104. Default: None. Live.
            second_order: Second-order term. b in x + b (x^2 + |x|^2), before the amplifier. Default: None. Live.
            third_order: Third-order term. b in x + b x |x|^2, before the amplifier. Default: None. Live.
            adc_bits: Converter bits. For each of I and Q, which clip at full_scale. Default: None. Live.
            full_scale: Full scale. Where I and Q clip: by default 1 with adc_bits, or else nowhere. Default: None.
                Live.
            seed: Seed. Nothing here is random; it is taken so that every stage has one. Default: 0.
        """

    def update(  # type: ignore[override]
        self,
        *,
        iq_gain_db: float = ...,
        iq_phase_deg: float = ...,
        dc_offset: ArrayLike | None = ...,
        amplifier: Literal['off', 'rapp', 'saleh'] | str | None = ...,
        saturation_dbfs: float = ...,
        smoothness: float = ...,
        saleh_coefficients: ArrayLike | None = ...,
        second_order: ArrayLike | None = ...,
        third_order: ArrayLike | None = ...,
        adc_bits: int | None = ...,
        full_scale: float | None = ...,
    ) -> None:
        """A live change. If any value is refused, none changes.

        Args:
            iq_gain_db: IQ gain (dB). Of I against Q. Default: 0.0. Live.
            iq_phase_deg: IQ phase (deg). The error of I's axis. Default: 0.0. Live.
            dc_offset: DC offset. Added to each sample, as 0.01+0.02j. Default: None. Live.
            amplifier: Amplifier. Rapp has a gain of 1 for weak signals, and Saleh of 2.16. One of: off, rapp, saleh.
                Default: off. Live.
            saturation_dbfs: Saturation (dBFS). The input level that the law counts from. The default is 8 dB of back-
                off for unit power. Default: 8.0. Live.
            smoothness: Rapp's p. A larger one is a sharper knee. Default: 3.0. Live.
            saleh_coefficients: Saleh's coefficients. Alpha and beta of gain, then of phase. By default 2.1587, 1.1517,
                4.0033, 9.104. Default: None. Live.
            second_order: Second-order term. b in x + b (x^2 + |x|^2), before the amplifier. Default: None. Live.
            third_order: Third-order term. b in x + b x |x|^2, before the amplifier. Default: None. Live.
            adc_bits: Converter bits. For each of I and Q, which clip at full_scale. Default: None. Live.
            full_scale: Full scale. Where I and Q clip: by default 1 with adc_bits, or else nowhere. Default: None.
                Live.
        """

def scenario(
    name: Literal['s1-402m', 's1-402m-near', 's2-402m', 's2-402m-near', 's3-402m', 's3-402m-near', 's1-uwb', 's2.1-uwb', 's2.2-uwb', 's3-uwb', 's4-13m5', 's4-hbc', 's4-400m', 's4-600m', 's4-900m', 's4-900m-rician', 's4-2g4', 's4-2g4-rician', 's4-uwb', 's4-uwb-moving', 's5-13m5', 's5-hbc', 's5-400m', 's5-600m', 's5-900m', 's5-900m-rician', 's5-2g4', 's5-2g4-rician', 's5-uwb', 's5-uwb-moving', 's6-900m', 's6-2g4', 's6-uwb', 's7-900m', 's7-2g4', 's7-uwb', '4a-body-front', '4a-body-side', '4a-body-back', 's8-engine-los', 's8-engine-nlos', 's8-cabin-los', 's8-cabin-nlos', 's8-bus-los', 's8-bus-nlos', 's8-bus-body', 's10-los', 's10-nlos', 's10-farm', 's13-uwb', 's13-farm', 's14-uwb', 's8-cabin-engine-uwb', 's9-uwb', 's11-uwb', 's12-uwb', 's8-2g4', 's9-2g4', 's10-2g4', 's11-2g4', 's12-2g4', 's13-2g4', 's14-2g4', 'tg8-outdoor-los-900m', 'tg8-outdoor-los-2g4', 'tg8-outdoor-los-5g', 'tg8-outdoor-urban-900m', 'tg8-outdoor-urban-2g4', 'tg8-outdoor-suburban-900m', 'tg8-outdoor-suburban-2g4', 'tg8-outdoor-suburban-5g', 'tg8-outdoor-corner-900m', 'tg8-outdoor-corner-2g4', 'tg8-outdoor-corner-5g', 'tg8-outdoor-street-900m', 'tg8-outdoor-street-2g4', 'tg8-indoor-900m', 'tg8-indoor-2g4', 'tg8-indoor-5g', 'tg8-residential-los-uwb', 'tg8-residential-nlos-uwb', 'tg8-office-los-uwb', 'tg8-office-nlos-uwb', 'tg8-outdoor-los-uwb', 'tg8-outdoor-nlos-uwb', 'custom'] | str,
    *,
    sample_rate: float,
    num_tx: int | None = None,
    num_rx: int | None = None,
    center_freq_hz: float | None = None,
    loss_at_ref_db: float | None = None,
    exponent: float | None = None,
    ref_distance_m: float | None = None,
    position: str | None = None,
    action: str | None = None,
    room: Literal['anechoic', 'office'] | str | None = None,
    antenna_gap_m: float | None = None,
    implant_depth_m: float | None = None,
    base_height_m: float | None = None,
    mobile_height_m: float | None = None,
    roof_height_m: float | None = None,
    built_length_m: float | None = None,
    building_spacing_m: float | None = None,
    street_width_m: float | None = None,
    side_street_width_m: float | None = None,
    street_angle_deg: float | None = None,
    corner_distance_m: float | None = None,
    corner_angle_deg: float | None = None,
    metropolitan: bool | None = None,
    clutter: Literal['suburban', 'urban', 'dense-urban', 'residential'] | str | None = None,
    location_percent: float | None = None,
    building: str | None = None,
    floors: int | None = None,
    floor_loss_db: float | None = None,
    soft_partitions: int | None = None,
    concrete_walls: int | None = None,
    distance_m: float | None = None,
    waypoints: ArrayLike | None = None,
    tx_power_dbm: float = 0.0,
    input_dbfs: float = 0.0,
    measure_level: bool = False,
    noise_figure_db: float = 10.0,
    shadowing: Literal['off', 'once', 'block', 'packet', 'time', 'distance'] | str | None = None,
    remove_median_loss: bool = False,
    makeup_gain_db: float = 0.0,
    speed_kmh: float | None = None,
    tx_gain_dbi: float = 0.0,
    rx_gain_dbi: float = 0.0,
    temperature_k: float = 290.0,
    noise: bool = True,
    loss_model: Literal['implant-implant-deep', 'implant-implant-near', 'implant-surface-deep', 'implant-surface-near', 'implant-external-deep', 'implant-external-near', 'capsule-uwb', 'onbody-400m-hospital', 'onbody-400m-anechoic', 'onbody-600m-hospital', 'onbody-600m-anechoic', 'onbody-900m-hospital', 'onbody-900m-anechoic', 'onbody-2g4-hospital', 'onbody-2g4-anechoic', 'onbody-uwb-hospital', 'onbody-uwb-anechoic', 'onbody-900m-creeping', 'onbody-2g4-creeping', 'torso-around-uwb', 'torso-along-uwb', 'nicta-mean', '4a-body', '4a-body-front', '4a-body-side', '4a-body-back', 'onbody-13m5', 'onbody-13m5-against-air', 'onbody-900m-measured', 'onbody-2g4-measured', 'onbody-uwb-low-measured', 'onbody-uwb-high-measured', 'offbody-900m-los', 'offbody-900m-nlos', 'offbody-2g4-los', 'offbody-2g4-nlos', 'offbody-uwb-low-measured', 'offbody-uwb-high-measured', 'offbody-uwb-low-height', 'offbody-uwb-high-height', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'p1238', 'indoor-914', 'p1411-los', 'p1411-rooftop-urban', 'p1411-rooftop-suburban', 'p1411-canyon-uhf', 'p1411-canyon-shf', 'p1411-street-level', 'free-space', 'log-distance', 'none'] | str | None = None,
    fading: Literal['none', 'flat', 'itu-office-a', 'itu-office-b', 'itu-pedestrian-a', 'itu-pedestrian-b', 'itu-vehicular-a', 'itu-vehicular-b', 'epa', 'epa-tg8', 'eva', 'etu', 'bran-a', 'bran-b', 'bran-c', 'bran-d', 'bran-e', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdla30', 'tdlb100', 'tdlc300', 'tdld30', 'tdlc60', 'tdla10', 'tdld10', '4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9', 'ban-cm3', 'ban-cm4-0', 'ban-cm4-90', 'ban-cm4-180', 'ban-cm4-270', '4a-body-front', '4a-body-side', '4a-body-back', '3a-cm1', '3a-cm2', '3a-cm3', '3a-cm4', 'nicta', '4g5', 'rician-900m', 'rician-2g4', 'hbc'] | str | None = None,
    sigma_db: float | None = None,
    packet_tag: str = 'packet_len',
    decorrelation_s: float | None = None,
    decorrelation_m: float | None = None,
    ramp_s: float = 0.01,
    flight_time: bool = False,
    doppler_hz: float | None = None,
    block_len: int | None = 65536,
    variant: Literal['report', 'listing'] | str = 'report',
    hrp_channel: int | None = None,
    redraw_tag: str | None = None,
    normalize: Literal['standard', 'rays', 'taps'] | str | bool | None = None,
    antenna_exponent: float = 1.0,
    ground_db: float | None = None,
    last_path_threshold: float | None = None,
    amplitudes_fade: bool = False,
    delay_spread_s: float | None = None,
    k_factors: ArrayLike | None = None,
    doppler_spectrum: Literal['jakes', 'flat', 'gaussian'] | str | None = None,
    los_doppler_hz: float | None = None,
    los_phase_deg: float = 0.0,
    correlation: Literal['low', 'medium', 'high', 'medium-a', 'cross-medium', 'cross-high'] | str = 'low',
    tx_correlation: ArrayLike | None = None,
    rx_correlation: ArrayLike | None = None,
    steering_deg: float = 0.0,
    steering_rate_hz: float = 0.0,
    precoder: ArrayLike | None = None,
    normalize_outputs: bool = False,
    keep_filter_delay: bool = False,
    threads: int = 1,
    distribution: Literal['normal', 'log-normal', 'weibull'] | str | None = None,
    random_offsets: bool | None = None,
    phase_rate_hz: float = 0.0,
    seed: int | None = None,
) -> Scenario:
    """The whole channel of an IEEE scenario. It needs sample_rate and, where the law has one, distance_m.

    Args:
        sample_rate: Sample rate (Hz). Complex samples a second. Default: required.
        num_tx: Transmit antennas. Of tapped-delay-line or UWB fading. Default: None.
        num_rx: Receive antennas. Of tapped-delay-line or UWB fading. Default: None.
        center_freq_hz: Centre frequency (Hz). Of the signal. Default: None. Live.
        loss_at_ref_db: Loss at reference (dB). At the reference distance. Default: None. Live.
        exponent: Exponent. The loss rises by 10 times this per decade. Default: None. Live.
        ref_distance_m: Reference distance (m). Where loss_at_ref_db holds. Default: None. Live.
        position: Position. A link of the measured table. Default: None. Live.
        action: Action. A posture or movement of the measured table. Default: None. Live.
        room: Room. Where the link was measured. One of: anechoic, office. Default: None. Live.
        antenna_gap_m: Antenna gap (m). From the skin: 0, 0.005, or around the torso 0.01. Default: None. Live.
        implant_depth_m: Implant depth (m). Below the skin. Default: None. Live.
        base_height_m: Base height (m). hb. Default: None. Live.
        mobile_height_m: Mobile height (m). hm. Default: None. Live.
        roof_height_m: Roof height (m). hr. Default: None. Live.
        built_length_m: Built-up length (m). l: how much of the path buildings cover. Default: None. Live.
        building_spacing_m: Building separation (m). b. Default: None. Live.
        street_width_m: Street width (m). w, or w1 at the base. Default: None. Live.
        side_street_width_m: Side street width (m). w2, at the mobile. Default: None. Live.
        street_angle_deg: Street angle (deg). phi, against the direct path. Default: None. Live.
        corner_distance_m: Base to corner (m). x1. distance_m is then x2, from the corner on. Default: None. Live.
        corner_angle_deg: Corner angle (deg). alpha. Default: None. Live.
        metropolitan: Metropolitan centre. Otherwise a medium city or a suburban centre. Default: None. Live.
        clutter: Clutter. The kind of district. One of: suburban, urban, dense-urban, residential. Default: None.
            Live.
        location_percent: Locations (%). The loss is not exceeded at this share of places. Default: None. Live.
        building: Building. A building of the law's table, such as office. Default: None. Live.
        floors: Floors. Between the two ends. Default: None. Live.
        floor_loss_db: Floor loss (dB). Through all floors, in place of the table's. Default: None. Live.
        soft_partitions: Soft partitions. 1.4 dB each. Default: None. Live.
        concrete_walls: Concrete walls. 2.4 dB each. Default: None. Live.
        distance_m: Distance (m). A live change moves there in ramp_s. In GRC, None is one inside the law's range.
            Default: None. Live.
        waypoints: Waypoints [[s, m], ...]. Distance over the stream's time, in straight legs. Default: None. Live.
        tx_power_dbm: Transmit power (dBm). It sets the SNR, not the signal's level. Default: 0.0. Live.
        input_dbfs: Input level (dBFS). The input's mean power while it sends. Default: 0.0. Live.
        measure_level: Measure the level. Take input_dbfs from the first call or recording that is not silent,
            leaving out the gaps between its bursts. Default: False. Live.
        noise_figure_db: Noise figure (dB). The default is assumed. Default: 10.0. Live.
        shadowing: Shadowing. By default once, if the law has a deviation. packet redraws UWB rays too. One of: off,
            once, block, packet, time, distance. Default: None.
        remove_median_loss: Take the median loss out. Keeps the output near the input's level; the SNR stays right.
            Default: False. Live.
        makeup_gain_db: Make-up gain (dB). A fixed gain after the noise. Default: 0.0. Live.
        speed_kmh: Speed (km/h). It gives the Doppler. By default 3, assumed; UWB rays then stand still. Default:
            None. Live.
        tx_gain_dbi: Transmit antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
        rx_gain_dbi: Receive antenna (dBi). Body laws include their antennas. Default: 0.0. Live.
        temperature_k: Temperature (K). Of the thermal noise. Default: 290.0. Live.
        noise: Add noise. Turn it off where a receiver adds its own. Default: True.
        loss_model: Loss law. In place of the scenario's own. Default: None.
        fading: Fading. In place of the scenario's own. Default: None.
        sigma_db: Shadowing deviation (dB). In place of the law's own. Default: None. Live.
        packet_tag: Packet tag. The key that marks a packet's start. Default: packet_len.
        decorrelation_s: Decorrelation time (s). The correlation falls to 1/e over this. No source gives one.
            Default: None. Live.
        decorrelation_m: Decorrelation distance (m). The correlation falls to 1/e over this. No source gives one.
            Default: None.
        ramp_s: Ramp (s). How long a live change takes. Default: 0.01. Live.
        flight_time: Time of flight. Distance also gives delay, carrier phase and Doppler. It adds 16 samples.
            Default: False.
        doppler_hz: Maximum Doppler (Hz). In place of that from the speed or the action. Default: None. Live.
        block_len: Samples a block. Between draws of UWB rays, and of block shadowing. 0 or None keeps the rays.
            Default: 65536. Live.
        variant: Variant. The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8
            and 6ma prescribe. One of: report, listing. Default: report. Live.
        hrp_channel: HRP channel. The centre frequency, by its number. Default: None. Live.
        redraw_tag: Redraw on tag. A tag key such as packet_len: one realisation a packet, in place of block_len.
            Default: None.
        normalize: Unit energy. Of UWB realisations. Any but standard also gives 4g5 unit mean power, and true
            stands for rays. One of: standard, rays, taps. Default: None. Live.
        antenna_exponent: Antenna tilt exponent. Added to kappa in the report variant: 1 is a constant gain.
            Default: 1.0. Live.
        ground_db: Ground reflection (dB). Its level against the wave around the body. None leaves it out. Default:
            None. Live.
        last_path_threshold: Last path threshold. A cluster ends where its mean power falls to this share, such as
            0.005. Default: None. Live.
        amplitudes_fade: Rays fade in time. With Doppler, each ray's amplitude moves through its Nakagami law too.
            Default: False. Live.
        delay_spread_s: Rms delay spread (s). Scales the profiles tdl-a to tdl-e. Default: None. Live.
        k_factors: Rice K factors (linear). For the first paths, in place of the profile's own. Default: None. Live.
        doppler_spectrum: Doppler spectrum. In place of the profile's own. The Gaussian's deviation is the maximum
            Doppler over the root of 2. One of: jakes, flat, gaussian. Default: None. Live.
        los_doppler_hz: Direct ray Doppler (Hz). By default 0, or 0.7 of the maximum in tdl-d and tdl-e. Default:
            None. Live.
        los_phase_deg: Direct ray phase (deg). At sample 0. Default: 0.0. Live.
        correlation: Antenna correlation. Kronecker model; low is uncorrelated. One of: low, medium, high, medium-a,
            cross-medium, cross-high. Default: low. Live.
        tx_correlation: Transmit correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
        rx_correlation: Receive correlation. E[h(a) h(b)*] for antennas a and b. Default: None. Live.
        steering_deg: Steering phase (deg). y = H D W x, where D turns transmit antenna k by k times this. Default:
            0.0. Live.
        steering_rate_hz: Steering rotation (Hz). Turns of the steering phase a second. Default: 0.0. Live.
        precoder: Precoder W. Applied to the inputs before steering. Default: None. Live.
        normalize_outputs: Divide by root of outputs. As the 802.15.8 listings and MATLAB do. Default: False.
        keep_filter_delay: Keep filter delay. Delay a flat profile by 16 samples, so it can change to any other.
            Default: False.
        threads: Threads. Cores to share a long call between. The output is the same. Default: 1.
        distribution: Distribution. In place of the best fit. One of: normal, log-normal, weibull. Default: None.
            Live.
        random_offsets: Random offsets. Once for the seed: the Rician K's deviation and delay spread, by default; or
            hbc's 5 dB and 10 degrees. Default: None.
        phase_rate_hz: Phase rotation (Hz). The sources give power only, so the gain is real unless this turns it.
            Default: 0.0. Live.
        seed: Seed. The same seed repeats the run. None or -1 draws a fresh one and logs it. Default: None.
    """
