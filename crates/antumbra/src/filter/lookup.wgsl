// All that a host is given.

#import filter/visibility filter/inspect
