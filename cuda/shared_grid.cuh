// A grid, or one tile of it, in a block's shared memory.
#pragma once

#include "cuda/segment.cuh"

namespace shocksweep::gpu {

extern __shared__ double dynamic_shared_memory[];

template <class Scheme>
class SharedGrid {
 public:
  using Real = typename Scheme::Real;
  using Value = typename Scheme::Value;
  static constexpr int variable_count = Scheme::Equation::variable_count;
  static constexpr int components = components_of<Scheme>;

  /// Holds points [begin, end) and their ghosts.
  __device__ __forceinline__ SharedGrid(const Layout& layout, int begin, int end)
      : layout_(layout),
        begin_(begin),
        end_(end),
        stride_(end - begin + 2 * layout.ghosts),
        length_(segment_length(0)),
        ghost_(ghost_index(::min(thread_index(), 2 * layout.ghosts - 1), end)),
        ghost_source_(layout.extent.source(ghost_)) {}

  __device__ __forceinline__ void load(const FieldReader<Real>& field) {
#pragma unroll 1
    for (int c = 0; c < components; ++c) {
#pragma unroll 1
      for (int j = begin_ - layout_.ghosts + thread_index(); j < end_ + layout_.ghosts; j += block_size()) {
        at(c, j) = field.at(c, j);
      }
    }
  }

  __device__ __forceinline__ void store(Real* field) const {
#pragma unroll 1
    for (int c = 0; c < components; ++c) {
#pragma unroll 1
      for (int j = begin_ + thread_index(); j < end_; j += block_size())
        field[c * layout_.extent.points + j] = at(c, j);
    }
  }

  /// Only for a whole grid. `ends` is what fixed ends hold, [variable][side].
  __device__ __forceinline__ void fill_ghosts(const Real* ends) {
    if (thread_index() >= 2 * layout_.ghosts) return;
#pragma unroll
    for (int c = 0; c < components; ++c) {
      const int variable = c % variable_count;
      at(c, ghost_) = ghost_source_.value(
          variable, [&](int point) { return at(c, point); },
          [&](int side) { return ends[2 * variable + side]; });
    }
  }

  __device__ __forceinline__ int steepest(const typename Scheme::Equation& equation) const {
    __syncthreads();
    return find_steepest(equation, layout_, [this](int j) { return read(j).u; });
  }

  /// One pass, in place, reaching `margin` points into the ghosts. Returns this thread's reduction.
  __device__ __forceinline__ GridReduction<Real> run_pass(Scheme scheme, int margin) {
    constexpr int radius = Scheme::radius;
    const int length = margin == 0 ? length_ : segment_length(margin);
    const int limit = end_ + margin;
    const int first = ::min(begin_ - margin + thread_index() * length, limit);
    const int last = ::min(first + length, limit);

    // All that a neighbour will overwrite is read before the barrier.
    Stream<Scheme> stream;
    Value around[2 * radius];
#pragma unroll
    for (int i = 0; i < 2 * radius; ++i) around[i] = read(first - radius + i);
    stream.start(scheme, around, first - radius);
    if constexpr (variable_count == 1 && radius == 1) {
      return run_short_formula(scheme, stream, first, last);
    } else {
      return run_long_formula(scheme, stream, first, last);
    }
  }

 private:
  /// With an odd length, the threads of a warp read different banks.
  [[nodiscard]] __device__ __forceinline__ int segment_length(int margin) const {
    return ((end_ - begin_ + 2 * margin + block_size() - 1) / block_size()) | 1;
  }

  /// Here the loop's own tests would cost as much as the formula. So the first point is taken apart, and is
  /// written last, which lets the neighbour on the left read it as it reads any other.
  __device__ __forceinline__ GridReduction<Real> run_short_formula(Scheme& scheme, Stream<Scheme>& stream,
                                                                   int first, int last) {
    __syncthreads();
    SegmentReducer<Scheme> reducer;
    typename Scheme::Result update{};
    const auto take = [&](int j) {
      update = stream.push(scheme, scheme.point(read(j + 1)), j + 1);
      update.value = scheme.to_store(update, read(j));
      reducer.add_value(scheme, update);
      return update.value;
    };
    Value held{};
    if (first < last) {
      held = take(first);
      if (first == 0) reducer.flux_in = update.flux_in;
      for (int j = first + 1; j < last; ++j) write(j, take(j));
      if (last == layout_.extent.points) reducer.flux_out = update.flux_out;
    }
    __syncthreads();
    if (first < last) write(first, held);
    return reducer.result(scheme);
  }

  __device__ __forceinline__ GridReduction<Real> run_long_formula(Scheme& scheme, Stream<Scheme>& stream,
                                                                  int first, int last) {
    constexpr int radius = Scheme::radius;
    Value beyond[radius];
#pragma unroll
    for (int i = 0; i < radius; ++i) beyond[i] = read(last + i);
    __syncthreads();

    SegmentReducer<Scheme> reducer;
#pragma unroll 1
    for (int j = first; j < last; ++j) {
      Value next = beyond[0];
#pragma unroll
      for (int i = 1; i < radius; ++i) overwrite_if<Scheme>(j + radius == last + i, next, beyond[i]);
      if (j + radius < last) next = read(j + radius);
      auto update = stream.push(scheme, scheme.point(next), j + radius);
      update.value = scheme.to_store(update, read(j));
      write(j, update.value);
      reducer.add(scheme, update, j, layout_.extent.points);
    }
    return reducer.result(scheme);
  }

  [[nodiscard]] __device__ __forceinline__ Real& at(int component, int j) const {
    return reinterpret_cast<Real*>(dynamic_shared_memory)[component * stride_ + j - begin_ + layout_.ghosts];
  }

  [[nodiscard]] __device__ __forceinline__ Value read(int j) const {
    Value value{};
#pragma unroll
    for (int c = 0; c < components; ++c) component_of<Scheme>(value, c) = at(c, j);
    return value;
  }

  __device__ __forceinline__ void write(int j, const Value& value) const {
#pragma unroll
    for (int c = 0; c < components; ++c) at(c, j) = component_of<Scheme>(value, c);
  }

  const Layout& layout_;
  int begin_, end_, stride_, length_;
  int ghost_;  ///< The one that this thread fills.
  GhostSource ghost_source_;
};

}  // namespace shocksweep::gpu
