// The functions of java.lang.StrictMath. Its specification demands the results of fdlibm 5.3 to the bit, so
// these use that library's coefficients, thresholds and order of rounding. No expression in this folder may
// be rearranged, or contracted into a fused multiply-add.
#pragma once

namespace nib::strict {

double sin(double x);
double cos(double x);
double tan(double x);

double asin(double x);
double acos(double x);
double atan(double x);
double atan2(double y, double x);

double exp(double x);
double expm1(double x);
double sinh(double x);
double cosh(double x);
double tanh(double x);

double log(double x);
double log10(double x);
double log1p(double x);

}  // namespace nib::strict
