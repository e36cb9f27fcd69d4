// All that a host is given.

#import filter/visibility filter/one_texel filter/inspect
