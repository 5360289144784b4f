/* Encodes and decodes generated pictures as PNG and JPEG, as many as the argument says. */
#include <stdio.h>
#include <string.h>

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

enum { SIDE = 64, CHANNELS = 3 };

static unsigned char pixels[SIDE * SIDE * CHANNELS], file[2 * sizeof pixels];
static int file_size;

static void append(void *context, void *data, int size)
{
    (void)context;
    memcpy(file + file_size, data, size);
    file_size += size;
}

static long decode(void)
{
    int width, height, channels;
    unsigned char *image = stbi_load_from_memory(file, file_size, &width, &height, &channels, 0);
    long sum = file_size + image[width * height];
    stbi_image_free(image);
    file_size = 0;
    return sum;
}

int main(int argc, char **argv)
{
    long sum = 0;
    unsigned state = 1;
    for (long rounds = strtol(argv[argc - 1], NULL, 10); rounds > 0; rounds--) {
        for (unsigned i = 0; i < sizeof pixels; i++) {
            unsigned x = i / CHANNELS % SIDE, y = i / CHANNELS / SIDE;
            state = state * 69069 + 1;
            pixels[i] = (x * x / 64 + y * (i % CHANNELS + 1) + rounds) ^ state >> 30;
        }
        stbi_write_png_to_func(append, NULL, SIDE, SIDE, CHANNELS, pixels, 0);
        sum += decode();
        stbi_write_jpg_to_func(append, NULL, SIDE, SIDE, CHANNELS, pixels, 85);
        sum += decode();
    }
    printf("%ld\n", sum);
    return 0;
}
