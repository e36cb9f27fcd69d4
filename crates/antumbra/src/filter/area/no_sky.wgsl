// Where there has been no sky. If one comes, its first sun stands for it.

#import filter/receiver records

const ANTUMBRA_MAY_BE_SKY = false;

fn antumbra_of_sky(index: u32, first: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    return 1.0;
}
