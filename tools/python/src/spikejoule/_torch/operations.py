"""Sorts PyTorch's operations, by their ATen names, into the kinds that the capture follows."""

from typing import Any

from spikejoule._torch.values import View, views_in


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Their results depend on a tensor's shape alone.
FACTORIES = _names(
    "zeros_like ones_like empty_like full_like rand_like randn_like randint_like"
    " new_zeros new_ones new_empty new_empty_strided new_full"
)
COPIES = _names("clone _to_copy copy lift_fresh_copy")
# Each element of their results is an element of an argument.
REARRANGEMENTS = _names(
    "index index_select gather take repeat flip roll constant_pad_nd reflection_pad1d"
    " reflection_pad2d replication_pad1d replication_pad2d upsample_nearest1d upsample_nearest2d"
    " _upsample_nearest_exact2d pixel_shuffle pixel_unshuffle channel_shuffle im2col index_put"
    " _index_put_impl index_copy slice_scatter select_scatter tril triu"
)
PRODUCTS = _names("mm addmm bmm")
CONVOLUTIONS = _names("convolution _convolution")
BATCH_NORMS = _names(
    "native_batch_norm _native_batch_norm_legit _native_batch_norm_legit_no_training"
    " cudnn_batch_norm _batch_norm_no_update"
)
AVERAGE_POOLS = _names("avg_pool2d avg_pool3d _adaptive_avg_pool2d")
MAX_POOLS = _names("max_pool2d_with_indices max_pool3d_with_indices")
COMPARISONS = _names("gt ge lt le heaviside")
# Not elementwise, but each element of the result stands for the same element of the argument.
NORMALISATIONS = _names("_softmax _log_softmax native_layer_norm native_group_norm") | BATCH_NORMS
# They hand the data to Python, whose branches a trace cannot see.
ESCAPES = _names("_local_scalar_dense is_nonzero equal nonzero")

_KEEP_SPIKES = (
    _names("add sub rsub neg sum mean cat stack fill zero")
    | COPIES
    | REARRANGEMENTS
    | BATCH_NORMS
    | AVERAGE_POOLS
    | MAX_POOLS
)


def factors(name: str, args: tuple[Any, ...]) -> tuple[Any, Any]:
    """Returns the two operands of a matrix product or a convolution."""
    return (args[1], args[2]) if name == "addmm" else (args[0], args[1])


def has_weights(name: str, args: tuple[Any, ...]) -> bool:
    """Whether an operation multiplies the data by a constant matrix or kernel."""
    return name in PRODUCTS | CONVOLUTIONS and len(views_in(factors(name, args))) == 1


def keeps_spikes(name: str, args: tuple[Any, ...]) -> bool:
    """Whether an operation only moves, scales, adds or pools what it is given."""
    if name in ("mul", "div"):
        return not isinstance(args[1], View) or (name == "mul" and not isinstance(args[0], View))
    return name in _KEEP_SPIKES
