// Command release builds an archive for each platform, and their checksums, in dist/.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

const dist = "dist"

func main() {
	version := flag.String("version", "dev", "the version to stamp")
	flag.Parse()
	if err := release(context.Background(), *version); err != nil {
		log.Fatal(err)
	}
}

func release(ctx context.Context, version string) error {
	if err := errors.Join(os.RemoveAll(dist), os.Mkdir(dist, 0o755)); err != nil {
		return err
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, architecture := range []string{"amd64", "arm64"} {
			name, archive, err := pack(ctx, version, system, architecture)
			if err == nil {
				err = os.WriteFile(filepath.Join(dist, name), archive, 0o644)
			}
			if err != nil {
				return fmt.Errorf("%s/%s: %w", system, architecture, err)
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
			fmt.Println(filepath.Join(dist, name))
		}
	}
	return os.WriteFile(filepath.Join(dist, "SHA256SUMS"), sums, 0o644)
}

// pack builds one static binary, and archives it with the manual.
func pack(ctx context.Context, version, system, architecture string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "rdaplens-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = "rdaplens-" + version + "-" + system + "-" + architecture
	folder, binary := filepath.Join(stage, name), "rdaplens"
	if system == "windows" {
		binary += ".exe"
	}
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-ldflags=-s -w -X main.version="+version, "-o", filepath.Join(folder, binary), "./server")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture), os.Stderr
	err = errors.Join(build.Run(), os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")), copyFile("README.md", folder))
	if system == "linux" {
		err = errors.Join(err, copyFile("deploy/rdaplens.service", folder))
	}
	if err != nil {
		return "", nil, err
	}
	extension, archive, err := archiveOf(os.DirFS(stage), system)
	return name + extension, archive, err
}

func copyFile(path, folder string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, filepath.Base(path)), data, 0o644)
}

func archiveOf(files fs.FS, system string) (extension string, archive []byte, err error) {
	var b bytes.Buffer
	if system == "windows" {
		zipper := zip.NewWriter(&b)
		err = errors.Join(zipper.AddFS(files), zipper.Close())
		return ".zip", b.Bytes(), err
	}
	gzipper := gzip.NewWriter(&b)
	tarrer := tar.NewWriter(gzipper)
	err = errors.Join(tarrer.AddFS(files), tarrer.Close(), gzipper.Close())
	return ".tar.gz", b.Bytes(), err
}
