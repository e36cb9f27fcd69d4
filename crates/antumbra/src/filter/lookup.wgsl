// All that a host is given.

#import filter/visibility filter/one_tap filter/inspect
