// Inflater and Deflater over zlib. Java holds the z_stream's address and has checked every range. Arrays are
// used in place, since nothing here collects before it is done with them.
//
// A step reports its progress in one long:
//
//     63     62         61 .. 31        30 .. 0
//   | flag | finished | bytes written | bytes read |
//
// The flag says that an Inflater needs a dictionary, or that a Deflater has yet to take its new parameters.
#include <zlib.h>

#include "threads/work.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr int kDefaultMemoryLevel = 8;

constinit InstanceField<int32_t> inputConsumed{"java/util/zip/Inflater", "inputConsumed"};
constinit InstanceField<int32_t> outputConsumed{"java/util/zip/Inflater", "outputConsumed"};

// A byte through zlib takes about as long as this many bytes copied.
constexpr size_t kCopiesPerZlibByte = 32;

z_stream* streamAt(int64_t address) { return io::pointer<z_stream>(address); }

int64_t addressIn(Ref array, int32_t offset) {
  return io::addressOf(array.elements<Bytef>().data() + offset);
}

Thrown raiseZlibError(int code, const char* message) {
  if (code == Z_MEM_ERROR) {
    return raise(errors::kOutOfMemory);
  }
  const bool isCallersFault = code == Z_STREAM_ERROR || code == Z_DATA_ERROR;
  const ErrorType type = isCallersFault ? errors::kIllegalArgument : errors::kInternal;
  return message != nullptr ? raise(type, "{}", message) : raise(type);
}

Result<int64_t> started(z_stream* stream, int code) {
  if (code != Z_OK) {
    delete stream;
    return raiseZlibError(code, nullptr);
  }
  return io::addressOf(stream);
}

// One call of inflate or deflate.
class Step {
 public:
  Step(int64_t address, int64_t input, int32_t inputSize, int64_t output, int32_t outputSize)
      : stream_(streamAt(address)), inputSize_(inputSize), outputSize_(outputSize) {
    stream_->next_in = io::pointer<Bytef>(input);
    stream_->avail_in = inputSize;
    stream_->next_out = io::pointer<Bytef>(output);
    stream_->avail_out = outputSize;
  }

  Result<int64_t> run(Ref inflater) const {
    const int code = inflate(stream_, Z_SYNC_FLUSH);
    if (code == Z_DATA_ERROR) {
      inputConsumed.set(inflater, bytesRead());
      outputConsumed.set(inflater, bytesWritten());
      constexpr ErrorType kDataFormat{"java/util/zip/DataFormatException"};
      return stream_->msg != nullptr ? raise(kDataFormat, "{}", stream_->msg) : raise(kDataFormat);
    }
    return progress(code, code == Z_NEED_DICT);
  }

  // `parameters` is 0, or level << 3 | strategy << 1 | 1.
  Result<int64_t> run(Ref /*deflater*/, int32_t flush, int32_t parameters) const {
    if (parameters == 0) {
      return progress(deflate(stream_, flush), false);
    }
    const int code = deflateParams(stream_, parameters >> 3, parameters >> 1 & 3);
    return progress(code, code == Z_BUF_ERROR);
  }

 private:
  int32_t bytesRead() const { return inputSize_ - static_cast<int32_t>(stream_->avail_in); }
  int32_t bytesWritten() const { return outputSize_ - static_cast<int32_t>(stream_->avail_out); }

  Result<int64_t> progress(int code, bool flag) const {
    threads::chargeWork((static_cast<size_t>(bytesRead()) + bytesWritten()) * kCopiesPerZlibByte);
    if (code < 0 && code != Z_BUF_ERROR) {
      return raiseZlibError(code, stream_->msg);
    }
    return int64_t{flag} << 63 | int64_t{code == Z_STREAM_END} << 62 | int64_t{bytesWritten()} << 31 |
           bytesRead();
  }

  z_stream* stream_;
  int32_t inputSize_;
  int32_t outputSize_;
};

// The four pairings of array and direct buffer. A Deflater passes two more ints than an Inflater.
template <class... Extra>
struct Steps {
  static Result<int64_t> bufferToBuffer(Ref self, int64_t stream, int64_t input, int32_t inputSize,
                                        int64_t output, int32_t outputSize, Extra... extra) {
    return Step(stream, input, inputSize, output, outputSize).run(self, extra...);
  }

  static Result<int64_t> bufferToArray(Ref self, int64_t stream, int64_t input, int32_t inputSize, Ref output,
                                       int32_t outputOffset, int32_t outputSize, Extra... extra) {
    return bufferToBuffer(self, stream, input, inputSize, addressIn(output, outputOffset), outputSize,
                          extra...);
  }

  static Result<int64_t> arrayToBuffer(Ref self, int64_t stream, Ref input, int32_t inputOffset,
                                       int32_t inputSize, int64_t output, int32_t outputSize,
                                       Extra... extra) {
    return bufferToBuffer(self, stream, addressIn(input, inputOffset), inputSize, output, outputSize,
                          extra...);
  }

  static Result<int64_t> arrayToArray(Ref self, int64_t stream, Ref input, int32_t inputOffset,
                                      int32_t inputSize, Ref output, int32_t outputOffset, int32_t outputSize,
                                      Extra... extra) {
    return arrayToBuffer(self, stream, input, inputOffset, inputSize, addressIn(output, outputOffset),
                         outputSize, extra...);
  }
};

template <auto kSetDictionary, auto kReset, auto kEnd>
struct Lifetime {
  static Status dictionaryFromBuffer(int64_t stream, int64_t address, int32_t size) {
    const int code = kSetDictionary(streamAt(stream), io::pointer<Bytef>(address), size);
    return code == Z_OK ? Status() : raiseZlibError(code, streamAt(stream)->msg);
  }

  static Status dictionaryFromArray(int64_t stream, Ref array, int32_t offset, int32_t size) {
    return dictionaryFromBuffer(stream, addressIn(array, offset), size);
  }

  static void reset(int64_t stream) { kReset(streamAt(stream)); }

  static void end(int64_t stream) {
    kEnd(streamAt(stream));
    delete streamAt(stream);
  }
};

Result<int64_t> newInflater(bool isRaw) {
  auto* stream = new z_stream{};
  return started(stream, inflateInit2(stream, isRaw ? -MAX_WBITS : MAX_WBITS));
}

Result<int64_t> newDeflater(int32_t level, int32_t strategy, bool isRaw) {
  auto* stream = new z_stream{};
  return started(stream, deflateInit2(stream, level, Z_DEFLATED, isRaw ? -MAX_WBITS : MAX_WBITS,
                                      kDefaultMemoryLevel, strategy));
}

int32_t adlerOf(int64_t stream) { return static_cast<int32_t>(streamAt(stream)->adler); }

using Inflate = Steps<>;
using Deflate = Steps<int32_t, int32_t>;
using Inflater = Lifetime<inflateSetDictionary, inflateReset, inflateEnd>;
using Deflater = Lifetime<deflateSetDictionary, deflateReset, deflateEnd>;

}  // namespace

NIB_NATIVES(inflaterNatives, "java/util/zip/Inflater", native<newInflater>("init"),
            native<Inflater::dictionaryFromArray>("setDictionary", "(J[BII)V"),
            native<Inflater::dictionaryFromBuffer>("setDictionaryBuffer"),
            native<Inflate::arrayToArray>("inflateBytesBytes"),
            native<Inflate::arrayToBuffer>("inflateBytesBuffer"),
            native<Inflate::bufferToArray>("inflateBufferBytes"),
            native<Inflate::bufferToBuffer>("inflateBufferBuffer"), native<adlerOf>("getAdler", "(J)I"),
            native<Inflater::reset>("reset", "(J)V"), native<Inflater::end>("end", "(J)V"));

NIB_NATIVES(deflaterNatives, "java/util/zip/Deflater", native<newDeflater>("init"),
            native<Deflater::dictionaryFromArray>("setDictionary", "(J[BII)V"),
            native<Deflater::dictionaryFromBuffer>("setDictionaryBuffer"),
            native<Deflate::arrayToArray>("deflateBytesBytes"),
            native<Deflate::arrayToBuffer>("deflateBytesBuffer"),
            native<Deflate::bufferToArray>("deflateBufferBytes"),
            native<Deflate::bufferToBuffer>("deflateBufferBuffer"), native<adlerOf>("getAdler", "(J)I"),
            native<Deflater::reset>("reset", "(J)V"), native<Deflater::end>("end", "(J)V"));

}  // namespace nib
