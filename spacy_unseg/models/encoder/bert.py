"""The lower layers of a BERT, as a graph that ONNX Runtime runs."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper

Weights = Callable[[str], np.ndarray]  # a tensor, by its name on the hub

_INPUT = "embeddings"
_SLOW_FUSIONS = ["SkipLayerNormFusion"]  # its operator is several times slower than the two apart
_EPSILON = 1e-12
_CONTRIB = "com.microsoft"  # the domain of ONNX Runtime's own operators
_ZERO, _TOP = 128, 127  # a vector's values are rounded to _ZERO ± _TOP
_TOP_WEIGHT = 63  # seven bits, so that no sum overflows on a processor without VNNI


class Bert:
    """Gives the outputs of `layers`, side by side. Layers above the last one are not read.

    With `rounded`, the matrix products are in 8-bit integers. Each token has its own scale, so its
    result does not depend on the rest of the batch. `threads` is 0 for all cores.
    """

    def __init__(
        self,
        weights: Weights,
        heads: int,
        layers: Sequence[int],
        *,
        rounded: bool = True,
        threads: int = 0,
    ) -> None:
        self._words, places, kinds = (
            weights(f"bert.embeddings.{name}_embeddings.weight")
            for name in ("word", "position", "token_type")
        )
        self._places = places + kinds[0]
        graph = _Graph(weights, heads, rounded)
        states = [graph.norm(_INPUT, "bert.embeddings")]
        for layer in range(max(layers)):
            name = f"bert.encoder.layer.{layer}"
            states.append(graph.feed_forward(graph.attention(states[-1], name), name))
        model = graph.model(graph.node("Concat", *(states[n] for n in layers), axis=2))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        self._matrices = graph.matrices  # the session may refer to their memory
        options.add_external_initializers(list(graph.matrices), list(graph.matrices.values()))
        self._session = onnxruntime.InferenceSession(
            model, options, ["CPUExecutionProvider"], disabled_optimizers=_SLOW_FUSIONS
        )

    def __call__(self, ids: np.ndarray) -> np.ndarray:
        """From int32 (pieces, tokens) to float32 (pieces, tokens, layers × width)."""
        return self._session.run(None, {_INPUT: self._words[ids] + self._places[: ids.shape[1]]})[0]


class _Graph:
    """Each method adds a block, and gives the name of its output."""

    def __init__(self, weights: Weights, heads: int, rounded: bool) -> None:
        self._weights, self._heads, self._rounded = weights, heads, rounded
        self._nodes: list[Any] = []
        self._constants: list[Any] = []
        self.matrices: dict[str, Any] = {}  # kept out of the model, which is copied several times

    def attention(self, x: str, layer: str) -> str:
        parts = [f"{layer}.attention.self.{part}" for part in ("query", "key", "value")]
        heads = self.node(
            "MultiHeadAttention", *self._linear(x, *parts), domain=_CONTRIB, num_heads=self._heads
        )
        return self._residual(x, heads, f"{layer}.attention.output")

    def feed_forward(self, x: str, layer: str) -> str:
        wide = self.node("Gelu", *self._linear(x, f"{layer}.intermediate.dense"), domain=_CONTRIB)
        return self._residual(x, wide, f"{layer}.output")

    def _residual(self, x: str, change: str, block: str) -> str:
        return self.norm(self.node("Add", x, *self._linear(change, f"{block}.dense")), block)

    def norm(self, x: str, block: str) -> str:
        gain, bias = (self._weights(f"{block}.LayerNorm.{name}") for name in ("gamma", "beta"))
        return self.node("LayerNormalization", x, gain, bias, epsilon=_EPSILON)

    def _linear(self, x: str, *names: str) -> list[str]:
        """One output for each name."""
        times = self._integer_product(x) if self._rounded else lambda w: self.node("MatMul", x, w)
        return [
            self.node(
                "Add", times(self._weights(f"{name}.weight").T), self._weights(f"{name}.bias")
            )
            for name in names
        ]

    def _integer_product(self, x: str) -> Callable[[np.ndarray], str]:
        zero = np.uint8(_ZERO)
        highest = self.node("ReduceMax", self.node("Abs", x), axes=[2])
        small = self.node(
            "QuantizeLinear", self.node("Div", x, highest), np.float32(1 / _TOP), zero
        )

        def times(matrix: np.ndarray) -> str:
            steps = np.abs(matrix).max(axis=0) / np.float32(_TOP_WEIGHT)
            whole = np.rint(matrix / steps).astype(np.int8)
            scales = np.float32(1 / _TOP), steps
            product = self.node(
                "MatMulIntegerToFloat", small, whole, *scales, zero, domain=_CONTRIB
            )
            return self.node("Mul", product, highest)

        return times

    def node(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        """An input is the name of an earlier output, or an array."""
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = f"node{len(self._nodes)}"
        self._nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, value: np.ndarray) -> str:
        name = f"constant{len(self._constants)}"
        if value.ndim < 2:
            tensor = numpy_helper.from_array(np.asarray(value), name)
        else:
            kind = helper.np_dtype_to_tensor_dtype(value.dtype)
            tensor = TensorProto(name=name, data_type=kind, dims=value.shape)
            tensor.data_location = TensorProto.EXTERNAL
            tensor.external_data.add(key="location", value=name)
            self.matrices[name] = onnxruntime.OrtValue.ortvalue_from_numpy(value.copy("C"))
        self._constants.append(tensor)
        return name

    def model(self, output: str) -> bytes:
        shape = ["pieces", "tokens", "width"]
        inputs = [helper.make_tensor_value_info(_INPUT, TensorProto.FLOAT, shape)]
        outputs = [helper.make_tensor_value_info(output, TensorProto.FLOAT, None)]
        graph = helper.make_graph(self._nodes, "bert", inputs, outputs, self._constants)
        operators = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIB, 1)]
        return helper.make_model(graph, opset_imports=operators, ir_version=8).SerializeToString()
