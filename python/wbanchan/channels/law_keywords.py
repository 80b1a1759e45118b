"""The keywords of the path-loss laws, as settings of a channel."""

from typing import Any

from ..models.loss import LAW_SETTINGS


def _keyword(name: str) -> Any:
    return LAW_SETTINGS[name]


class LawKeywords:
    """Each law takes a few of these. None stands for the law's own default."""

    center_freq_hz: float | None = _keyword("center_freq_hz")
    loss_at_ref_db: float | None = _keyword("loss_at_ref_db")
    exponent: float | None = _keyword("exponent")
    ref_distance_m: float | None = _keyword("ref_distance_m")
    position: str | None = _keyword("position")
    action: str | None = _keyword("action")
    room: str | None = _keyword("room")
    antenna_gap_m: float | None = _keyword("antenna_gap_m")
    implant_depth_m: float | None = _keyword("implant_depth_m")
    base_height_m: float | None = _keyword("base_height_m")
    mobile_height_m: float | None = _keyword("mobile_height_m")
    roof_height_m: float | None = _keyword("roof_height_m")
    built_length_m: float | None = _keyword("built_length_m")
    building_spacing_m: float | None = _keyword("building_spacing_m")
    street_width_m: float | None = _keyword("street_width_m")
    side_street_width_m: float | None = _keyword("side_street_width_m")
    street_angle_deg: float | None = _keyword("street_angle_deg")
    corner_distance_m: float | None = _keyword("corner_distance_m")
    corner_angle_deg: float | None = _keyword("corner_angle_deg")
    metropolitan: bool | None = _keyword("metropolitan")
    clutter: str | None = _keyword("clutter")
    location_percent: float | None = _keyword("location_percent")
    building: str | None = _keyword("building")
    floors: int | None = _keyword("floors")
    floor_loss_db: float | None = _keyword("floor_loss_db")
    soft_partitions: int | None = _keyword("soft_partitions")
    concrete_walls: int | None = _keyword("concrete_walls")
